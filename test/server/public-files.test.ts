import { existsSync } from 'node:fs';
import { join } from 'node:path';
import express from 'express';
import { afterAll, describe, expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { send, serveHere } from '../support/http.js';
import { ci3App, controller, convert, writeFiles } from '../support/projects.js';

const SECRET = 'the secret';
const app = ci3App({
  ...controller(
    'Home',
    `function index() { echo 'home'; }
    function save() { var_export(@file_put_contents($_GET['to'], 'export default () => "ran";') !== false); }`,
  ),
  'application/config/secrets.php': `<?php $password = '${SECRET}';`,
  'application/notes.txt': SECRET,
  'application/modules/shop/assets/shop.css': 'shop',
  '.env': SECRET,
  'dump.sql': SECRET,
  'logs/today.txt': SECRET,
  'robots.txt': 'robots',
  'ajax.php': `<?php echo 'ajax ', isset($_SERVER['PATH_INFO']) ? $_SERVER['PATH_INFO'] : '';`,
  'install/index.php': `<?php echo basename(getcwd());`,
  'cron/.htaccess': 'Deny from all',
  'cron/run.php': `<?php echo '${SECRET}';`,
  'uploads/shell.php': `<?php echo '${SECRET}';`,
  'assets/site.css': 'css',
  'assets/two words.txt': 'words',
  'assets/manual/index.html': 'manual',
  'assets/.hidden': SECRET,
  'assets/data.sqlite': SECRET,
  'assets/backup.sql.gz': SECRET,
  'assets/config.php.bak': SECRET,
  'assets/source.ts': SECRET,
  'assets/closed/.htaccess':
    '<IfModule authz_core_module>\nRequire all denied\n</IfModule>\n<Files "*.png">\nRequire all granted\n</Files>',
  'assets/closed/a.txt': SECRET,
  'assets/closed/a.png': 'png',
  'assets/members/.htaccess': 'AuthType Basic\nRequire valid-user',
  'assets/members/a.txt': SECRET,
  'assets/drafts/a.txt': SECRET,
  'assets/prices.csv': SECRET,
  '.htaccess': `RewriteEngine On
    RewriteRule ^assets/drafts/ - [F,L]
    RewriteCond %{REQUEST_FILENAME} !-f
    RewriteRule ^(.*)$ index.php/$1 [L]
    <FilesMatch "\\.(csv|xls)$">
      Order allow,deny
    </FilesMatch>`,
});
const { out } = await convert(app);
writeFiles(out, { 'uploads/late.ts': `export default () => { throw new Error('${SECRET}'); };` });
const server = await serveHere(express().use(await createApp(out, { log: () => {} })));
const get = (path: string) => send(server.port, path);
afterAll(server.close);

test.each([
  ['/assets/site.css', 'css'],
  ['/assets//site.css?v=2', 'css'],
  ['/assets/two%20words.txt', 'words'],
  ['/assets/manual/', 'manual'],
  ['/assets/closed/a.png', 'png'],
  ['/application/modules/shop/assets/shop.css', 'shop'],
  ['/robots.txt', 'robots'],
  ['/ajax.php', 'ajax '],
  ['/ajax.php/a/b', 'ajax /a/b'],
  ['/install/', 'install'],
  ['/index.php/home', 'home'],
])('%s is served', async (path, text) => {
  expect(await get(path)).toMatchObject({ status: 200, text });
});

test('a folder with an index.php gets its slash', async () => {
  expect(await get('/install?step=1')).toMatchObject({ status: 301, headers: { location: '/install/?step=1' } });
});

test.each(
  `/.env /dump.sql /logs/today.txt /package.json /reignite.config.ts /reignite.manifest.json /server.ts /FINDINGS.md
  /.reignite/app.json /.conversion/baseline.json.gz /application/config/secrets.ts /application/config/secrets.php
  /application/notes.txt /APPLICATION/notes.txt /assets/../.env /assets/%2e%2e/.env /assets/..%2fdump.sql
  /assets/..%5capplication%5cnotes.txt /assets/../application/notes.txt /assets/.hidden /assets/data.sqlite
  /assets/data.SQLITE /assets/data.sqlite%00.css /assets/data.sqlite. /assets/data.sqlite/ /assets/backup.sql.gz
  /assets/config.php.bak /assets/source.ts /assets/./closed/a.txt /cron/run.php /uploads/shell.php /uploads/shell.ts
  /uploads/late.php /uploads/late.ts`.split(/\s+/),
)('%s is neither served nor run', async (path) => {
  const { status, text } = await get(path);
  expect([400, 404]).toContain(status);
  expect(text).not.toContain(SECRET);
});

test.each([
  '/assets/closed/a.txt',
  '/assets//closed/a.txt',
  '/assets/members/a.txt',
  '/assets/drafts/a.txt',
  '/assets/prices.csv',
])('%s is forbidden by .htaccess', async (path) => expect((await get(path)).status).toBe(403));

test('an .htaccess that appears while the app runs counts', async () => {
  writeFiles(out, { 'assets/new/a.txt': 'new' });
  expect((await get('/assets/new/a.txt')).status).toBe(200);
  writeFiles(out, { 'assets/new/.htaccess': 'deny from all' });
  expect((await get('/assets/new/a.txt')).status).toBe(403);
});

describe('the running app', () => {
  test.each(['application/controllers/Planted.ts', 'assets/../application/x.ts', '.reignite/x.mjs'])(
    'cannot write %s',
    async (path) => {
      expect((await get(`/home/save?to=${path}`)).text).toBe('false');
      expect(existsSync(join(out, path))).toBe(false);
    },
  );

  test('can save an upload whose name ends in .ts', async () => {
    expect((await get('/home/save?to=uploads/video.ts')).text).toBe('true');
  });
});
