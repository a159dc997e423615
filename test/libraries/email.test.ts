import { once } from 'node:events';
import { chmodSync, readFileSync } from 'node:fs';
import type { AddressInfo } from 'node:net';
import { join } from 'node:path';
import { afterAll, beforeAll, beforeEach, expect, test, vi } from 'vitest';
import { scratch } from '../support/projects.js';
import { freePort } from '../support/servers.js';
import { converted, serve } from './serving.js';
import { heard, smtp } from './smtp.js';

let [out, port] = ['', 0];
let app: Awaited<ReturnType<typeof serve>>;

async function mail(settings: object, message: object = {}, to = app) {
  const config = {
    protocol: 'smtp',
    smtp_host: '127.0.0.1',
    smtp_port: port,
    smtp_user: 'ann',
    smtp_pass: 'secret',
    ...settings,
  };
  const body = JSON.stringify({ config, to: 'bob@example.com', subject: 'Hello', text: 'Zoë\n.\nend', ...message });
  return (await to.get('index', { body })).text;
}

beforeAll(async () => {
  await once(smtp.listen(0, '127.0.0.1'), 'listening');
  port = (smtp.address() as AddressInfo).port;
  out = await converted(`public function index() {
    $in = json_decode(file_get_contents('php://input'), TRUE);
    $this->load->library('email', $in['config']);
    $this->email->from('ann@example.com', 'Ann')->to($in['to'])->bcc('di@example.com')->subject($in['subject'])->message($in['text']);
    echo $this->email->send() ? 'sent' : $this->email->print_debugger(array());
  }`);
  app = await serve(out);
});
beforeEach(() => void (heard.length = 0));
afterAll(() => void smtp.close());

test('SMTP carries the message to every recipient, and hides the blind copies', async () => {
  expect(await mail({})).toBe('sent');
  const [commands, message] = heard.join('\n').split('\nDATA\n');
  expect(commands).toContain('MAIL FROM:<ann@example.com>\nRCPT TO:<bob@example.com>\nRCPT TO:<di@example.com>');
  expect(message).toContain('From: "Ann" <ann@example.com>\n');
  expect(message).toContain('\n\nZoë\n..\nend\n');
  expect(message).not.toContain('di@example.com');
});

test('a line end in a subject starts no header', async () => {
  await mail({}, { subject: 'Hi\r\nX-Added: yes' });
  expect(heard.filter((line) => /X-Added/.test(line))).toEqual(['Subject: =?UTF-8?Q?HiX-Added:=20yes?=']);
});

test('a refusal makes send() false, and the debugger says why', async () => {
  expect(await mail({ smtp_pass: 'wrong' })).toContain('Failed to authenticate password. Error: 535 Wrong login');
  expect(await mail({}, { to: 'nobody@example.com' })).toContain('nobody@example.com');
  expect(await mail({ smtp_port: await freePort() })).toContain('Unable to send email using PHP SMTP.');
});

test('sendmail gets the sender and the whole message', async () => {
  const folder = scratch({ sendmail: '#!/bin/sh\n{ echo "$@"; cat; } > "$0.out"\n' });
  chmodSync(join(folder, 'sendmail'), 0o755);
  expect(await mail({ protocol: 'sendmail', mailpath: join(folder, 'sendmail') })).toBe('sent');
  expect(readFileSync(join(folder, 'sendmail.out'), 'utf8')).toMatch(
    /^-oi -f ann@example.com -t\n[^]*Bcc: di@example.com\n[^]*Zoë/,
  );
  expect(await mail({ protocol: 'sendmail', mailpath: join(folder, 'absent') })).toContain('Exit status code: 127');
});

test('a sealed app sends nothing', async () => {
  vi.stubEnv('REIGNITE_SEALED', '1');
  const sealed = await serve(out);
  vi.unstubAllEnvs();
  expect(await mail({}, {}, sealed)).toContain('Unable to send email');
  expect(heard).toEqual([]);
});
