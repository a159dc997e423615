// An FTP server that keeps its files in memory. `LOG` gives the commands that it has heard since the last one.
import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { TLSSocket } from 'node:tls';

function talk(plain, pem) {
  const files = new Map();
  const secured = (socket) =>
    new TLSSocket(socket, { isServer: true, key: pem, cert: pem, maxVersion: 'TLSv1.2' }).on('error', () => {});
  const state = { control: plain, heard: [], folder: '/', offset: 0 };
  const say = (line) => state.control.write(`${line}\r\n`);
  const withFile = (work) => (name) => (files.has(name) ? work(name, files.get(name)) : '550 No such file');

  async function data() {
    say('150 Opening');
    const socket = (await state.data()).on('error', () => {});
    if (!state.isPrivate) return socket;
    const secure = secured(socket);
    await once(secure, 'secure');
    return secure;
  }

  async function send(bytes) {
    const offset = state.offset;
    state.offset = 0;
    await once((await data()).end(bytes.slice(offset)).resume(), 'close');
    return '226 Sent';
  }

  async function keep(name, length) {
    state.offset = 0;
    const before = files.get(name)?.subarray(0, length) ?? Buffer.alloc(0);
    files.set(name, Buffer.concat([before, ...(await (await data()).toArray())]));
    return '226 Kept';
  }

  const list = (line) => (path) =>
    path === 'none'
      ? '550 No such folder'
      : send([...files].map(([name, bytes]) => `${line(name, bytes)}\r\n`).join(''));

  const commands = {
    AUTH() {
      say('234 Go on');
      listen((state.control = secured(plain.removeAllListeners('data'))));
    },
    PBSZ: () => '200 Fine',
    PROT: () => ((state.isPrivate = true), '200 Fine'),
    USER: () => '331 Password?',
    PASS: (password) => (password === 'secret' ? '230-Hello\r\n230 Welcome' : '530 Login incorrect.'),
    SYST: () => '215 UNIX Type: L8',
    PWD: () => `257 "${state.folder}" is here`,
    CWD: (name) => (name === 'none' ? '550 No such folder' : ((state.folder = name), '250 Moved')),
    CDUP: () => commands.CWD('/'),
    MKD: (name) => (name === 'bare' ? '257 Made' : `257 "/${name}" made`),
    RMD: () => '250 Gone',
    TYPE: () => '200 Fine',
    SITE: (text) => (/^(CHMOD|EXEC)/.test(text) ? '200 Fine' : '500 What?'),
    ALLO: () => '202 Needless',
    REST: (offset) => ((state.offset = Number(offset)), '350 Go on'),
    PORT(address) {
      const [high, low] = address.split(',').slice(4).map(Number);
      state.data = () => connect(high * 256 + low, '127.0.0.1');
      return '200 Fine';
    },
    async PASV() {
      const server = createServer().listen(0, '127.0.0.1').unref();
      const accepted = once(server, 'connection').then(([socket]) => (server.close(), socket.on('error', () => {})));
      state.data = () => accepted;
      await once(server, 'listening');
      const { port } = server.address();
      return `227 Passive (127,0,0,1,${port >> 8},${port & 255})`;
    },
    NLST: list((name) => name),
    LIST: list((name, bytes) => `-rw-r--r-- ${bytes.length} ${name}`),
    MLSD: list((name, bytes) => `type=file;size=${bytes.length}; ${name}`),
    RETR: withFile((_, bytes) => send(bytes)),
    STOR: (name) => keep(name, state.offset),
    APPE: (name) => keep(name, Infinity),
    SIZE: withFile((_, bytes) => `213 ${bytes.length}`),
    MDTM: withFile(() => '213 20200229120005.123'),
    DELE: withFile((name) => (files.delete(name), '250 Gone')),
    RNFR: withFile((name) => ((state.renamed = name), '350 To?')),
    RNTO: (name) => (files.set(name, files.get(state.renamed)).delete(state.renamed), '250 Renamed'),
    LOG: () => `200 ${state.heard.splice(0).join('|')}`,
    QUIT: () => '221 Bye',
  };

  function listen(socket) {
    socket.on('data', async (bytes) => {
      const [, verb, argument] = /^(\w+) ?(.*)/.exec(String(bytes));
      state.heard.push(verb === 'PORT' ? verb : String(bytes).trim());
      const reply = await (commands[verb] ?? (() => '500 What?'))(argument);
      if (reply) say(reply);
    });
  }

  listen(plain.on('error', () => {}));
  say('220-A peer\r\n220 Ready');
}

export function ftpPeer(pem) {
  return createServer((socket) => talk(socket, pem)).listen(0, '127.0.0.1');
}
