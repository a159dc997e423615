import { existsSync, readFileSync, readdirSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { expect, test } from 'vitest';
import { HOME } from './support/projects.js';

const PAGES = [
  'README.md',
  ...readdirSync(join(HOME, 'docs'), { recursive: true, encoding: 'utf8' })
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

const prose = (path: string) => readFileSync(join(HOME, path), 'utf8').replace(/^```[^]*?^```/gm, '');

/** A page's headings, as GitHub makes anchors of them. */
function anchors(path: string) {
  return [...prose(path).matchAll(/^#+ (.+)/gm)].map(([, heading]) =>
    heading
      .toLowerCase()
      .replace(/[^\p{L}\d _-]/gu, '')
      .replaceAll(' ', '-'),
  );
}

function links(page: string) {
  const text = prose(page).replace(/`[^`\n]*`/g, '');
  return [...text.matchAll(/\]\((?!\w+:)([^)#]*)(?:#([^)]*))?\)/g)].map(([, path, anchor]) => ({
    target: path ? join(dirname(page), path) : page,
    anchor,
  }));
}

test.each(PAGES)('the links of %s lead to a file and a heading', (page) => {
  const broken = links(page).filter(
    ({ target, anchor }) => !existsSync(join(HOME, target)) || (anchor && !anchors(target).includes(anchor)),
  );
  expect(broken).toEqual([]);
});

test('every page is linked from another', () => {
  const linked = new Set(PAGES.flatMap((page) => links(page).map(({ target }) => target !== page && target)));
  expect(PAGES.filter((page) => page !== 'README.md' && !linked.has(page))).toEqual([]);
});
