import { existsSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { gunzipSync } from 'node:zlib';
import express from 'express';
import { chromium } from 'playwright-core';
import { beforeAll, expect, onTestFinished, test } from 'vitest';
import { REPORT_FILE, readConversion, reportPage } from '../../dist/migrator/report/html/page.js';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { ci3App, controller, convert, scratch } from '../support/projects.js';
import { available } from '../support/servers.js';
import { compare } from './apps.js';

const MARKUP = '</script></td><img src=x onerror="document.title=1">';
const executablePath = [process.env.CHROMIUM, '/usr/bin/chromium', '/usr/bin/google-chrome'].find(
  (path) => path && existsSync(path),
);
let [app, out] = ['', ''];

beforeAll(async () => {
  app = ci3App({
    'application/config/database.php': `<?php $db['default']['odd_name'] = 'hunter-one'; eval($db);`,
    'application/views/chart.php': `<?php no_such_chart();`,
    ...controller(
      'Home',
      `function index() { echo '${MARKUP}'; }\nfunction chart() { $this->load->view('chart'); }\nfunction mail() {\n$password = 'hunter-two';\nno_such_mailer($password);\n}`,
    ),
    ...controller('Admin', `function __construct() { no_such_guard(); } function index() {}`),
  });
  ({ out } = await convert(app, { ci: '3' }));
});

test('a route is blocked by what its method, its views and its constructor reach', () => {
  const { routes, findings } = readConversion(out)!;
  const causes = routes.map((route) =>
    [route.pattern, ...route.findings.map((at) => /no_such_\w+/.exec(findings[at].message)![0])].join(' '),
  );
  expect(causes.sort()).toEqual([
    '/',
    '/admin no_such_guard',
    '/home',
    '/home/chart no_such_chart',
    '/home/mail no_such_mailer',
  ]);
});

test('it holds no secret, packed or not', () => {
  const sources = gunzipSync(Buffer.from(readConversion(out)!.sources, 'base64')).toString();
  expect(sources).toContain('no_such_mailer');
  expect(sources + readFileSync(join(out, REPORT_FILE), 'utf8')).not.toContain('hunter');
});

test('converting again gives the same bytes', async () => {
  const again = await convert(app, { ci: '3' });
  expect(readFileSync(join(again.out, REPORT_FILE), 'utf8')).toBe(readFileSync(join(out, REPORT_FILE), 'utf8'));
});

test('it is not served, even from a public folder', async () => {
  const server = await serveHere(express().use(await createApp(out, { public: ['.'], log: () => {} })));
  onTestFinished(server.close);
  expect((await send(server.port, `/${REPORT_FILE}`)).text).not.toContain('conversion report');
});

test.runIf(available('Chromium', Boolean(executablePath), 'chromium'))(
  'it works offline in a browser, and app text stays text',
  async () => {
    const verification = await compare(({ side }) => `<p>${side}</p>${side === 'new' ? MARKUP : ''}`);
    const both = join(scratch(), 'report.html');
    writeFileSync(both, reportPage({ verification, conversion: readConversion(out) }));
    const browser = await chromium.launch({ executablePath });
    onTestFinished(() => browser.close());
    const page = await browser.newPage({ offline: true });
    const events: string[] = [];
    page.on('request', (request) => request.isNavigationRequest() || events.push(request.url()));
    page.on('console', (message) => events.push(message.text())).on('pageerror', (error) => events.push(error.message));
    page.setDefaultTimeout(120_000);

    await page.goto(pathToFileURL(join(out, REPORT_FILE)).href);
    expect(await page.textContent('h1')).toBe('2 of 5 routes are ready to try');
    await page.getByLabel('Filter routes').fill('mail');
    expect(await page.locator('#routes tbody tr:visible').count()).toBe(1);
    await page.locator('#routes tr:visible td:last-child a').click();
    expect(await page.textContent('#code .chosen')).toContain('no_such_mailer');
    const beside = await page.locator('#code tr', { hasText: 'function index' }).locator('td').allTextContents();
    expect(beside).toEqual([expect.stringContaining(MARKUP), expect.stringContaining('index(')]);

    await page.goto(pathToFileURL(both).href);
    expect(await page.textContent('h1')).toBe('1 of 1 answer differs');
    expect(await page.textContent('.diff .new')).toContain(MARKUP);
    expect([await page.locator('img').count(), events]).toEqual([0, []]);
  },
);
