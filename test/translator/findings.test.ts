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

describe('a difference of the library is a finding where the source shows it', () => {
  it.each([
    ['unsupported-argument', `hash('snefru', $s)`],
    ['unsupported-argument', `crypt($s, '_J9..rasm')`],
    ['unsupported-argument', `openssl_encrypt($s, 'IDEA-CBC', 'key')`],
    ['unsupported-argument', `fopen("phar://$s", 'r')`],
    ['unsupported-argument', `fsockopen('udp://' . $s)`],
    ['unsupported-argument', `mb_convert_encoding($s, 'UTF-8', 'ASCII, ISO-2022-KR')`],
    ['unknown-constant', 'curl_setopt($s, CURLOPT_KRB4LEVEL, 1)'],
    ['unsupported-argument', `preg_match('/(*sr:.+)/u', $s)`],
    ['unknown-constant', 'echo PDO::ATTR_STATEMENT_CLASS'],
    ['library-difference', 'curl_setopt($s, CURLOPT_HTTPAUTH, CURLAUTH_DIGEST)'],
    ['library-difference', '$d = new DOMDocument; $d->loadHTML($s)'],
    ['library-difference', `error_log($s, 1, 'ops@example.com')`],
    ['library-difference', `$db['default']['dbdriver'] = 'sqlsrv'`],
    ['library-limit', 'readdir($s); readdir($s)'],
    ['library-limit', `file_put_contents($s, '', FILE_APPEND | LOCK_EX)`],
    ['float-identity', 'json_encode($s, JSON_PRESERVE_ZERO_FRACTION)'],
    ['language-difference', 'try { f(1); } finally { throw new Exception; }'],
    ['language-difference', 'foreach ($s as &$item) $s = [1]'],
    ['language-difference', 'foreach ($s as &$item) array_shift($s)'],
    ['language-difference', 'return $s ?: NAN'],
    ['language-difference', '$made = new class {}; return get_class($made)'],
    ['language-difference', `} class A { private function p() {} } function g() { return [new A, 'p']`],
    ['probed-for', `if (function_exists('oci_connect')) oci_connect()`],
    ['unknown-class', `$driver = 'imagick'; new Imagick`],
  ])('%s: %s', async (code, php) => {
    expect(await found(`function f($s) { ${php}; }`)).toEqual([`${code} 2`]);
  });

  it('and not where the same call is exact', async () => {
    const calls = `hash('sha256', $s); fopen($s, 'r'); file_put_contents($s, ''); error_log($s); echo PDO::FETCH_OBJ;
      mb_convert_encoding($s, 'JIS', 'UTF-8'); curl_setopt($s, CURLOPT_URL, 'ftp');`;
    expect(await found(`function f($s) { ${calls} }`)).toEqual([]);
  });
});
