// What the user has added to the framework's folder, or changed in it, runs in the converted app.
import { expect, test } from 'vitest';
import { ci3App, controller, convert, reignite } from '../support/projects.js';

test("an added library, an edited helper and a library that the runtime lacks are the user's own", async () => {
  const { out } = await convert(
    ci3App({
      'system/core/CodeIgniter.php': `<?php const CI_VERSION = '3.1.13';`,
      'system/libraries/Almanac.php': '<?php class CI_Almanac { function tide() { return "added"; } }',
      'system/libraries/Calendar.php': '<?php class CI_Calendar { function generate() { return "lacked"; } }',
      'system/libraries/Table.php': '<?php class CI_Table { function generate() { return "edited library"; } }',
      'system/helpers/url_helper.php': '<?php function url_title($text) { return "edited $text"; }',
      ...controller(
        'Home',
        `function index() {
          $this->load->library(array('almanac', 'calendar', 'table'));
          $this->load->helper('url');
          echo implode(', ', array($this->almanac->tide(), $this->calendar->generate(), $this->table->generate(), url_title('helper')));
        }`,
      ),
    }),
  );
  expect(reignite('cli', out, 'home').stdout).toBe('added, lacked, edited library, edited helper');
});

test('an app whose packages were not installed is told so, and its page fails by name', async () => {
  const { out, findings } = await convert(
    ci3App({
      'composer.json': '{ "require": { "acme/sea": "1" } }',
      'application/views/errors/cli/error_exception.php':
        '<?php echo $message, " ", $exception->getFile(), ":", $exception->getLine();',
      ...controller('Home', 'function index() { ini_set("display_errors", 1); new Acme\\Tide; }'),
    }),
  );
  expect(findings.filter(({ severity }) => severity === 'blocking')).toMatchObject([
    { code: 'unknown-class', line: 3, remedy: expect.stringContaining('composer install') },
    { code: 'vendor-missing', message: expect.stringContaining('acme/sea') },
  ]);
  expect(reignite('cli', out, 'home').stdout).toMatch(/Acme\\Tide.* not found .*controllers\/Home\.php:3/);
});
