import { describe, expect, it } from 'vitest';
import { translated } from './snippets.js';

async function found(php: string) {
  const { findings } = await translated({ 'application/libraries/Sample.php': `<?php\n${php}` });
  return findings.map(({ code, line }) => `${code} ${line}`);
}

describe('what cannot be kept exactly is a finding, with its line', () => {
  it.each([
    ['syntax-error 3', 'function f() {\n  return 1 +;\n}'],
    ['unknown-function 2', 'function f() { oci_connect(); }'],
    ['unknown-class 2', 'function f() { return new Imagick; }'],
    ['unknown-method 2', 'class A { function f() { $this->absent(); } }'],
    ['computed-code 2', 'function f() { eval($_GET["code"]); }'],
    ['float-identity 2', 'function f($x) { return floor($x) === 3; }'],
    ['source-position 2', 'function f(Exception $e) { return $e->getTrace(); }'],
    ['destructor 2', 'class A { function __destruct() { echo 1; } }'],
    ['locale 2', 'function f() { setlocale(LC_ALL, "de_DE"); }'],
    ['io-in-sync-code 2', 'class A extends ArrayObject { function offsetGet($key) { sleep(1); } }'],
  ])('%s', async (finding, php) => {
    expect(await found(php)).toEqual([finding]);
  });

  it('ranks a line by whether a page can reach it', async () => {
    const { findings } = await translated({
      'application/controllers/Home.php': '<?php class Home extends CI_Controller { function index() { used(); } }',
      'application/helpers/tools_helper.php':
        '<?php function used() { oci_connect(); }\nfunction idle() { oci_close(); }',
    });
    expect(findings.map(({ within, reachable, reachedFrom }) => [within, reachable, reachedFrom])).toEqual([
      ['used', true, ['Home::index']],
      ['idle', false, []],
    ]);
  });
});
