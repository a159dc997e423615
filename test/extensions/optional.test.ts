import { readFileSync } from 'node:fs';
import { join } from 'node:path';
import { expect, test } from 'vitest';
import { createApp } from '../../dist/runtime/server/index.js';
import { ci3App, controller, convert } from '../support/projects.js';
import { runCode, valueOf } from './scripts.js';

const PROBES = `return [extension_loaded('memcached'), class_exists('Memcached'), function_exists('apcu_fetch'),
  is_callable('apcu_fetch'), defined('APC_ITER_KEY'), ini_get('apc.enabled'), in_array('apcu', get_loaded_extensions())];`;

test('an optional extension shows to no probe until it is listed', async () => {
  expect(await valueOf(PROBES)).toEqual(Array(7).fill(false));
  expect(await valueOf(PROBES, ['apcu', 'memcached'])).toEqual([true, true, true, true, true, '1', true]);
});

test('using one that is not listed fails as in PHP, and the log says what to do', async () => {
  const { text, log } = await runCode(`
    try { apcu_fetch('a'); } catch (Error $e) { echo $e->getMessage(), '|'; }
    try { new Memcached; } catch (Error $e) { echo $e->getMessage(); }`);
  expect(text).toBe('Call to undefined function apcu_fetch()|Class "Memcached" not found');
  expect(log).toContain(`apcu_fetch needs 'apcu' in the "extensions" of reignite.config.ts.`);
});

test("an app's polyfill stands in for a function only while its extension is off", async () => {
  const code = `if (!function_exists('apcu_enabled')) { function apcu_enabled() { return 'polyfill'; } }
    var_export(apcu_enabled());`;
  expect((await runCode(code)).text).toBe("'polyfill'");
  expect((await runCode(code, ['apcu'])).text).toBe('true');
});

test('convert turns on what composer.json requires, and reports the rest', async () => {
  const { out, findings } = await convert(
    ci3App({
      'composer.json': '{"require": {"ext-apcu": "*"}}',
      'application/config/config.php': `<?php $config['sess_driver'] = 'memcached';`,
      ...controller('Home', `function index() { apcu_fetch('a'); if (extension_loaded('gmp')) echo 1; }`),
      ...controller('Other', `function index() { $this->load->driver('cache', array('adapter' => 'apc')); }`),
    }),
    { ci: '3.1.13' },
  );
  expect(readFileSync(join(out, 'reignite.config.ts'), 'utf8')).toContain("extensions: ['apcu'],");
  const told = findings.filter(({ code }) => /optional|shared/.test(code));
  expect(told.map(({ code, message }) => `${code} ${/he (\w+)/.exec(message)[1]}`).sort()).toEqual([
    'optional-extension apc',
    'optional-extension gmp',
    'optional-extension memcached',
    'shared-memory apcu',
  ]);
  await expect(createApp(out, { extensions: ['imagick'] })).rejects.toThrow('no optional extension "imagick"');
});

test('a method that only an unused extension has makes no call wait', async () => {
  const methods = `function index() {} function use_it($bag) { return $bag->touch('a'); }`;
  const codeOf = async (more: string) => {
    const library = {
      'application/libraries/Bag.php': `<?php class Bag { function touch($key) { return 1; } ${more} }`,
    };
    const { out } = await convert(ci3App({ ...controller('Home', methods), ...library }), { ci: '3.1.13' });
    return readFileSync(join(out, 'application/controllers/Home.ts'), 'utf8');
  };
  expect(await codeOf('')).not.toContain('await');
  expect(await codeOf('function client() { return new Memcached; }')).toContain('await');
});
