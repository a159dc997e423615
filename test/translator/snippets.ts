import { translate } from '../../dist/migrator/translate.js';

const LAYOUT = { index: 'index.php', application: 'application', system: 'system' };

/** Translates files of a CodeIgniter 3 app, without the formatter. White space in `code` is folded. */
export async function translated(files: Record<string, string>, php = '7.4') {
  const sources = Object.entries(files).map(([path, text]) => ({ path, bytes: Buffer.from(text) }));
  const result = await translate({
    files: sources,
    php,
    framework: { release: '3.1.13', layout: LAYOUT },
    format: false,
  });
  return { ...result, code: result.modules.map(({ code }) => code.replace(/\s+/g, ' ')).join('\n') };
}

/** The TypeScript of one library file. */
export async function emitted(php: string, version?: string) {
  return (await translated({ 'application/libraries/Sample.php': `<?php\n${php}` }, version)).code;
}
