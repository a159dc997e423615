// A directory that takes the password "secret", and answers every search with two people.
import { createServer } from 'node:net';

const element = (tag, ...parts) => {
  const contents = Buffer.concat(parts.map((part) => Buffer.from(part)));
  return Buffer.concat([Buffer.from([tag, 0x81, contents.length]), contents]);
};
const text = (value) => element(4, value);
const result = (tag, code, why = '') => element(tag, element(10, [code]), text(''), text(why));
const attribute = (name, ...values) => element(0x30, text(name), element(0x31, ...values.map(text)));
const person = (name, ...mail) =>
  element(0x64, text(`cn=${name}`), element(0x30, attribute('givenName', name), attribute('mail', ...mail)));

export function ldapPeer() {
  return createServer((socket) => {
    socket.on('data', (request) => {
      const at = request[1] < 128 ? 2 : 2 + (request[1] & 127);
      const id = request.subarray(at, at + 2 + request[at + 1]);
      const send = (...answers) => socket.write(Buffer.concat(answers.map((one) => element(0x30, id, one))));
      const operation = request[at + id.length];
      if (operation === 0x60) send(request.includes('secret') ? result(0x61, 0) : result(0x61, 49, 'data 52e'));
      else if (operation === 0x63)
        send(person('Zoë', 'z@a.test', 'z@b.test'), person('Al', 'a@a.test'), result(0x65, 0));
      else socket.end();
    });
  }).listen(0, '127.0.0.1');
}
