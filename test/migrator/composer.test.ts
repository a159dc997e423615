// An app's Composer packages, found through the four tables that `composer install` writes.
import { existsSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { ci3App, controller, convert, reignite } from '../support/projects.js';

const table = (entries: string) => `<?php $vendorDir = dirname(__DIR__); return array(${entries});`;
const named = (declaration: string) => `<?php ${declaration} { static function name() { return __CLASS__; } }`;

const { out } = await convert(
  ci3App({
    'application/config/config.php': `<?php $config['composer_autoload'] = FCPATH . 'vendor/autoload.php';`,
    ...controller(
      'Home',
      String.raw`function index() {
        echo \Acme\Tide\Table::name(), ' ', Old_Chart_Maker::name(), ' ', Loose::name(), ' ', knots();
      }
      function sheet() { $sheet = new Sheet(SHEET_UNIT); echo $sheet->unit; }`,
    ),
    // With this class about, any conversion to text may wait, even those in Composer's own tables.
    'application/libraries/Badge.php': `<?php class Badge {
      function __toString() { return (string) get_instance()->db->count_all('badges'); } }`,
    'composer.json': '{ "require": { "acme/sea": "1", "acme/idle": "1" } }',
    'vendor/autoload.php': '<?php',
    'vendor/composer/autoload_real.php': '<?php',
    'vendor/composer/autoload_psr4.php': table(
      String.raw`'Acme\\' => array($vendorDir . '/acme/sea/src'), 'Idle\\' => array($vendorDir . '/acme/idle/src')`,
    ),
    'vendor/composer/autoload_namespaces.php': table(`'Old_' => array($vendorDir . '/acme/sea/lib')`),
    'vendor/composer/autoload_classmap.php': table(
      `'Loose' => $vendorDir . '/acme/sea/other.php', 'Sheet' => $vendorDir . '/acme/sea/sheet.php'`,
    ),
    'vendor/composer/autoload_files.php': table(`'a1' => $vendorDir . '/acme/sea/functions.php'`),
    'vendor/acme/sea/src/Tide/Table.php': named(String.raw`namespace Acme\Tide; class Table`),
    'vendor/acme/sea/lib/Old/Chart/Maker.php': named('class Old_Chart_Maker'),
    'vendor/acme/sea/other.php': named('class Loose'),
    'vendor/acme/sea/sheet.php': `<?php define('SHEET_UNIT', 'mm');
      class Sheet { function __construct($unit) { $this->unit = $unit; } }`,
    'vendor/acme/sea/example.php': `<?php require_once __DIR__ . '/sheet.php';`,
    'vendor/acme/sea/functions.php': '<?php function knots() { return 12; }',
    'vendor/acme/idle/src/Anchor.php': named('namespace Idle; class Anchor'),
  }),
);

test('PSR-4, PSR-0, the class map and files are all loaded', () => {
  expect(reignite('cli', out, 'home')).toMatchObject({
    status: 0,
    stdout: 'Acme\\Tide\\Table Old_Chart_Maker Loose 12',
  });
});

test("a class's file runs before its constructor's arguments are read", () => {
  expect(reignite('cli', out, 'home', 'sheet')).toMatchObject({ status: 0, stdout: 'mm' });
});

test('a package that nothing reaches is left out', () => {
  expect(['sea', 'idle'].map((name) => existsSync(join(out, 'vendor/acme', name)))).toEqual([true, false]);
});
