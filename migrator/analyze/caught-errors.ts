// A wrong type usually ends the request, whatever the error says. An app that catches such errors gets PHP's own.
import { eachStmt } from '../parse/walk.js';
import type { Program } from './program.js';
import { isOwnCode } from './usual-types.js';

export function findCaughtErrors(program: Program): void {
  // An app's `catch (Throwable)` is its last resort, and a script's is a test.
  const caught = program.framework ? /^TypeError$/ : /^(?:TypeError|Error|Throwable)$/;
  for (const { body } of program.units.filter(isOwnCode)) {
    eachStmt(body, (node) => {
      program.catchesTypeErrors ||=
        node.kind === 'try' && node.catches.some(({ types }) => types.some((type) => caught.test(type)));
    });
  }
  for (const { decl, initializers } of program.catchesTypeErrors ? program.userClasses : []) {
    for (const member of isOwnCode(initializers!) ? decl!.members : [])
      if (member.kind === 'property' && !member.isStatic && !member.hooked && member.type) member.checked = true;
  }
}
