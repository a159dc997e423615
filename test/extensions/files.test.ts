import { expect, test } from 'vitest';
import { expectRecorded, valueOf } from './scripts.js';

test('dba_* reads and writes the files that PHP does', () => expectRecorded('dba', ['dba']));

test('sqlite_* gives text, names columns as the query spells them, and keeps any bytes, as its manual says', async () => {
  const code = `$db = sqlite_open(':memory:');
    $bytes = "it's\\0\\xff";
    sqlite_exec($db, "CREATE TABLE t (id INTEGER PRIMARY KEY, v BLOB); INSERT INTO t (v) VALUES ('" . sqlite_escape_string($bytes) . "')");
    $result = sqlite_query('SELECT t.id, v FROM t', $db);
    $row = sqlite_fetch_array($result, SQLITE_ASSOC);
    return [array_keys($row), $row['t.id'], $row['v'] === $bytes, sqlite_num_rows($result), sqlite_fetch_array($result),
      sqlite_last_insert_rowid($db), @sqlite_query($db, 'SELEC', SQLITE_BOTH, $why), $why, sqlite_error_string(sqlite_last_error($db))];`;
  expect(await valueOf(code, ['sqlite'], '5.6')).toEqual([
    ['t.id', 'v'],
    '1',
    true,
    1,
    false,
    1,
    false,
    'near "SELEC": syntax error',
    'SQL logic error or missing database',
  ]);
});

test('SQLiteDatabase gives results that can be gone through, and refuses a file of SQLite 2', async () => {
  const code = `$db = new SQLiteDatabase(':memory:');
    $db->queryExec('CREATE TABLE t (n); INSERT INTO t VALUES (1); INSERT INTO t VALUES (NULL)');
    file_put_contents($old = __DIR__ . '/old', '** This file contains an SQLite 2.1 database **');
    return [iterator_to_array($db->query('SELECT * FROM t', SQLITE_ASSOC)), $db->singleQuery('SELECT count(*) FROM t', true),
      $db->query('SELECT n FROM t')->fetchObject(), @sqlite_open($old, 0666, $why), substr($why, strlen($old), 20)];`;
  expect(await valueOf(code, ['sqlite'], '5.6')).toEqual([
    [{ n: '1' }, { n: null }],
    '2',
    { n: '1' },
    false,
    ' is an SQLite 2 file',
  ]);
});

test('BMP, WebP, font files and IPTC answer as in PHP', () => expectRecorded('images'));

test('bzip2 and inflating in pieces answer as in PHP', () => expectRecorded('compression', ['bz2']));

test('phpinfo lists the settings and the extensions that there are', async () => {
  const code = `ini_set('precision', '9'); ob_start(); phpinfo(INFO_CONFIGURATION | INFO_MODULES); return ob_get_clean();`;
  const text = await valueOf(code, ['gmp']);
  expect(text).toMatch(/^precision => 9 [^]+^GD Version => [^]+^gmp Support => enabled$/m);
  expect(text).not.toMatch(/apcu|Environment/);
});
