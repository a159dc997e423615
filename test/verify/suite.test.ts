import { readFileSync } from 'node:fs';
import { expect, onTestFinished, test, vi } from 'vitest';
import { verify } from '../../migrator/verify/verify.js';
import { DEFAULTS, file, serve, token, type App } from './apps.js';

const issued: string[] = [];
const shop =
  (price: string): App =>
  ({ request, response, count }) => {
    const now = new Date();
    issued.push(token());
    response.setHeader('Date', now.toUTCString()).setHeader('Set-Cookie', `sess=${issued.at(-1)}`);
    return `<a href="http://${request.headers.host}/b">${price}</a><p>${now.toISOString()}, © ${now.getUTCFullYear()}</p><i>${token()}</i>${count}`;
  };

async function saved(settings = {}) {
  const save = file();
  await verify({ ...DEFAULTS, old: (await serve('old', shop('12.50'))).url, save, ...settings });
  return save;
}

const replay = async (file: string, price = '12.50') =>
  verify({ ...DEFAULTS, new: (await serve('new', shop(price))).url, replay: file });

test('saved answers replay years later, at another address, with no old app', async () => {
  const suite = await saved();
  expect(issued.filter((cookie) => readFileSync(suite, 'utf8').includes(cookie))).toEqual([]);
  vi.useFakeTimers({ toFake: ['Date'], now: Date.now() + 800.3 * 86_400_000, shouldAdvanceTime: true });
  onTestFinished(() => void vi.useRealTimers());
  expect(await replay(suite)).toMatchObject({ matched: 2, differed: 0 });
  expect(await replay(suite, '12.60')).toMatchObject({ matched: 0, differed: 2 });
});

test('a suite with writes in it needs --writes again', async () => {
  await expect(replay(await saved({ requests: file('POST /b n=1'), writes: true }))).rejects.toThrow('Add --writes');
});

test.each<[string, (lines: string[]) => string[]]>([
  ['is cut short after 1 requests', (lines) => lines.slice(0, 2)],
  ['is damaged at request 1', (lines) => lines.with(1, '{"request":')],
  ['has format 2', (lines) => lines.with(0, lines[0].replace('"format":1', '"format":2'))],
  ['was not written by', () => ['/a']],
])('a suite that %s is refused', async (message, change) => {
  const lines = readFileSync(await saved(), 'utf8').split('\n');
  await expect(replay(file(change(lines).join('\r\n')))).rejects.toThrow(message);
});

test('a run that fails leaves the earlier suite as it was', async () => {
  const save = file('earlier');
  const old = await serve('old', ({ request }) => void request.socket.destroy());
  await expect(verify({ ...DEFAULTS, old: old.url, save })).rejects.toThrow('did not answer GET /');
  expect(readFileSync(save, 'utf8')).toBe('earlier');
});
