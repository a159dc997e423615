import { readFileSync } from 'node:fs';
import { describe, expect, test } from 'vitest';
import { discover } from '../../dist/migrator/discover/app.js';
import { codeOf } from '../../dist/migrator/discover/fingerprint.js';
import { ci3App, convert, scratch } from '../support/projects.js';

const front = (settings: string) => `<?php ${settings}
  define('BASEPATH', $system_path.'/'); require_once BASEPATH.'core/CodeIgniter.php';`;
const codes = ({ findings }) => findings.map(({ code, file, line }) => `${code} ${file}:${line}`);

describe('the layout', () => {
  test('has renamed folders above the document root', () => {
    const app = scratch({
      'www/index.php': front(
        `$root = dirname(__DIR__); $system_path = "{$root}/lib/ci"; $application_folder = '../shop';`,
      ),
      'lib/ci/core/CodeIgniter.php': `<?php const CI_VERSION = '3.1.9';`,
      'shop/config/': '',
    });
    expect(discover(app)).toMatchObject({
      layout: { index: 'www/index.php', application: 'shop', system: 'lib/ci' },
      release: { version: '3.1.9' },
    });
    expect(discover(app, { ci: '3' }).release.version).toBe('3.1.9');
  });

  test('has the application inside system in 1.x', () => {
    const app = scratch({
      'index.php': front(`$system_folder = "system"; $application_folder = "application";`),
      'system/codeigniter/CodeIgniter.php': `<?php define('APPVER', '1.4.1');`,
      'system/application/config/': '',
    });
    expect(discover(app)).toMatchObject({ layout: { application: 'system/application' }, php: { version: '5.6.40' } });
  });

  test('is found though index.php names paths of the old server', () => {
    const app = scratch({
      'index.php': front(`$system_path = '/srv/site/ci'; $application_folder = '/srv/site/code';`),
      'ci/core/CodeIgniter.php': `<?php define('CI_VERSION', '2.2.0');`,
      'code/config/routes.php': '',
    });
    expect(discover(app).layout).toMatchObject({ application: 'code', system: 'ci' });
  });

  test('follows Paths.php in 4.x, with the versions from Composer', () => {
    const app = discover(
      scratch({
        'web/index.php': `<?php define('FCPATH', __DIR__ . DIRECTORY_SEPARATOR); require FCPATH . '../src/Config/Paths.php';`,
        'src/Config/Paths.php': `<?php class Paths { public string $appDirectory = __DIR__ . '/..';
          public $systemDirectory = __DIR__ . '/../../vendor/codeigniter4/framework/system'; }`,
        'composer.json': '{ "require": { "php": "^8.3", "acme/tool": "1" } }',
        'composer.lock': '{ "packages": [{ "name": "codeigniter4/framework", "version": "v4.5.1" }] }',
      }),
    );
    expect(app.layout).toEqual({
      index: 'web/index.php',
      application: 'src',
      system: 'vendor/codeigniter4/framework/system',
    });
    expect([app.release.version, app.php.version]).toEqual(['4.5.1', '8.3.25']);
    expect(app.findings.find(({ code }) => code === 'vendor-missing').remedy).toContain('composer install');
  });
});

describe('the system folder', () => {
  test('is compared without its comments, layout and line ends', () => {
    const [stock, saved, edited] = [
      '<?php\n// a\nf("x");\n?>\n',
      '\ufeff<?php\r\n/* b */ f( "x" );',
      '<?php f("//x");',
    ].map((text) => codeOf(Buffer.from(text)));
    expect(saved).toBe(stock);
    expect(edited).not.toBe(stock);
  });

  test('has its edits reported or converted', async () => {
    const result = await convert(
      ci3App({
        'system/core/CodeIgniter.php': `<?php const CI_VERSION = '3.1.13';`,
        'system/helpers/own_helper.php': '<?php function own() {}',
        'system/helpers/url_helper.php': '<?php function site_url() {}',
        'system/libraries/Upload.php': '<?php class CI_Upload {}',
      }),
    );
    expect(codes(result).filter((code) => code.startsWith('system'))).toEqual([
      'system-edited system/core/CodeIgniter.php:0',
    ]);
    expect(result.converted).toBe(6);
  });
});

test('Apache rules that are not applied are findings', async () => {
  const rules = `RewriteEngine On
    RewriteRule ^old/(.*) /new/$1 [R=301,L]
    RewriteCond %{REQUEST_FILENAME} !-f
    RewriteRule ^(.*)$ index.php?/$1 [L]
    php_value date.timezone Europe/Oslo
    Header set X-Frame-Options DENY
    <IfModule !mod_rewrite.c>
      ErrorDocument 404 /missing.html
    </IfModule>
    AuthType Basic`;
  const found = codes(await convert(ci3App({ '.htaccess': rules }))).filter((code) => code.startsWith('htaccess'));
  expect(found).toEqual(['htaccess-rule .htaccess:2', 'htaccess-rule .htaccess:6', 'htaccess-access .htaccess:10']);
});

test('lower-case controllers in 3.x mean a disk that ignores case, unless they are the exception', async () => {
  const app = (...names: string[]) =>
    ci3App(Object.fromEntries(names.map((name) => [`application/controllers/${name}.php`, ''])));
  const { out } = await convert(app('home', 'news', 'Shop'));
  expect(readFileSync(`${out}/reignite.config.ts`, 'utf8')).toContain('flags: { caseInsensitiveFiles: true }');
  expect(codes(await convert(app('Home', 'old')))).toContain('lower-case-file application/controllers/old.php:0');
});

test("1.x's scaffolding is reported where it is turned on", async () => {
  const app = scratch({
    'index.php': front(`$system_folder = "system"; $application_folder = "application";`),
    'system/codeigniter/CodeIgniter.php': `<?php define('CI_VERSION', '1.7.2');`,
    'system/application/config/routes.php': '',
    'system/application/controllers/blog.php': `<?php class Blog extends Controller { function Blog() {
      // $this->load->scaffolding('drafts');
      $this->load->scaffolding('entries'); } }`,
  });
  expect(codes(await convert(app)).filter((code) => code.startsWith('scaffolding'))).toEqual([
    'scaffolding system/application/controllers/blog.php:3',
  ]);
});

test("the PHP version is at least what a bundled package's platform check demands", () => {
  const phpWith = (id: number) => {
    const check = {
      'application/rdf/vendor/composer/platform_check.php': `<?php if (!(PHP_VERSION_ID >= ${id})) exit;`,
    };
    return discover(ci3App(check), { ci: '3.1.13' }).php.version;
  };
  expect([phpWith(80100), phpWith(50600)].map((version) => version.slice(0, 3))).toEqual(['8.1', '7.4']);
});
