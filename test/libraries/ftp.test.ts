import { once } from 'node:events';
import * as fs from 'node:fs';
import { createServer, type AddressInfo, type Socket } from 'node:net';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { expect, onTestFinished, test } from 'vitest';
import { scratch } from '../support/projects.js';
import { converted, serve } from './serving.js';

async function listen(accept: (socket: Socket) => void) {
  const server = createServer(accept).listen(0, '127.0.0.1');
  onTestFinished(() => void server.close());
  await once(server, 'listening');
  return (server.address() as AddressInfo).port;
}

/** The least of an FTP server, over the folder `root`. */
async function talk(root: string, control: Socket) {
  const say = (line: string) => control.write(`${line}\r\n`);
  let [data, renamed]: [PromiseLike<Socket>?, string?] = [];
  const sendData = async (text: string | Buffer) => (say('150 Sending'), (await data!).end(text));
  const commands = {
    USER: () => '331 Password?',
    PASS: (path: string) => (path.endsWith('secret') ? '230 Welcome' : '530 No'),
    TYPE: () => {},
    EPSV: () =>
      new Promise(
        (announce) => (data = new Promise((accept) => listen(accept).then((port) => announce(`229 (|||${port}|)`)))),
      ),
    CWD: (path: string) => fs.statSync(path),
    MKD: (path: string) => fs.mkdirSync(path),
    RMD: (path: string) => fs.rmdirSync(path),
    DELE: (path: string) => fs.unlinkSync(path),
    RNFR: (path: string) => ((renamed = path), '350 To?'),
    RNTO: (path: string) => fs.renameSync(renamed!, path),
    NLST: (path: string) => sendData(fs.readdirSync(path).join('\r\n')),
    RETR: (path: string) => sendData(fs.readFileSync(path)),
    STOR: async (path: string) => (
      say('150 Go on'),
      fs.writeFileSync(path, Buffer.concat(await (await data!).toArray()))
    ),
  };
  say('220 test');
  for await (const line of createInterface({ input: control.on('error', () => {}), crlfDelay: Infinity })) {
    const [verb, argument = ''] = line.split(' ');
    const reply = await (async () => commands[verb](join(root, argument)))().catch(() => '550 Failed');
    say(typeof reply === 'string' ? reply : '226 Done');
  }
}

test('files and folders go to an FTP server and come back', async () => {
  const root = scratch();
  const port = await listen((socket) => void talk(root, socket).catch(() => {}));
  const methods = `public function index($password) {
    $this->load->library('ftp');
    $ftp = $this->ftp;
    $ftp->connect(array('hostname' => 'ftp://127.0.0.1', 'port' => ${port}, 'username' => 'ann', 'password' => $password, 'debug' => $password === 'wrong'));
    echo json_encode(array($ftp->mirror('site/', '/copy/'), $ftp->list_files('/copy'), $ftp->move('/copy/a.txt', '/b.txt'),
      $ftp->download('/b.txt', 'back.txt'), file_get_contents('back.txt'), $ftp->delete_file('/absent'), $ftp->delete_dir('/copy'), $ftp->close()));
  }`;
  const app = await serve(
    await converted(methods, {
      'application/views/errors/html/error_general.php': '<?php echo $message;',
      'site/a.txt': 'Zoë',
      'site/.hidden': '',
      'site/deep/c.txt': 'c',
    }),
  );
  expect(JSON.parse((await app.get('index/secret')).text)).toEqual([
    true,
    ['a.txt', 'deep'],
    true,
    true,
    'Zoë',
    false,
    true,
    true,
  ]);
  expect(fs.readdirSync(root)).toEqual(['b.txt']);
  expect((await app.get('index/wrong')).text).toContain('Unable to login to your FTP server.');
});
