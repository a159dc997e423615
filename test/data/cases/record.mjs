// Records real PHP's answers: node test/data/cases/record.mjs VERSION PHP-COMMAND…
import { execFileSync } from 'node:child_process';
import { mkdtempSync, rmSync, writeFileSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import { toPhp } from './expressions.mjs';
import { GROUPS, answersFile, compact } from './index.mjs';

const PRELUDE = String.raw`<?php
error_reporting(E_ALL);
function show($value) {
  if (is_float($value)) return is_finite($value) ? ($value == 0 ? '0' : sprintf($value == floor($value) && abs($value) < 9e15 ? '%.0f' : '%.15e', $value)) : (string) $value;
  if (is_string($value)) return '"' . preg_replace_callback('/[^ -~]/', function ($m) { return '%' . bin2hex($m[0]); }, $value) . '"';
  if (!is_array($value) && !is_object($value)) return json_encode($value);
  $items = [];
  foreach ((array) $value as $key => $item) $items[] = show($key) . ':' . show($item);
  return (is_object($value) ? get_class($value) : '') . '[' . implode(',', $items) . ']';
}
function ask($question) {
  $warned = '';
  set_error_handler(function ($level) use (&$warned) { if ($level == E_WARNING) $warned = ' warns'; });
  try { $answer = show($question()) . $warned; } catch (Exception $e) { $answer = get_class($e); } catch (Error $e) { $answer = get_class($e); }
  echo $answer, "\n";
}
`;

const [version, command, ...options] = process.argv.slice(2);
const folder = mkdtempSync(join(tmpdir(), 'answers-'));
for (const { name, cases } of GROUPS.filter(({ versions }) => versions.includes(version))) {
  const script = join(folder, `${name}.php`);
  writeFileSync(
    script,
    PRELUDE +
      cases()
        .map((node) => `ask(function () { return ${toPhp(node)}; });\n`)
        .join(''),
  );
  const answers = execFileSync(command, [...options, script], { encoding: 'latin1' });
  writeFileSync(answersFile(name, version), answers.split('\n').map(compact).join('\n'));
}
rmSync(folder, { recursive: true });
