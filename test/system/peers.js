// Loopback peers for the network tests. They run in a process of their own, because network streams block the caller's.
import { createServer as createHttpServer } from 'node:http';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:net';
import { TLSSocket } from 'node:tls';
import { gzipSync } from 'node:zlib';

const web = createHttpServer(async (request, response) => {
  const body = Buffer.concat(await request.toArray()).toString();
  if (request.url === '/moved') response.writeHead(302, { Location: '/echo', 'Set-Cookie': 'seen=1' }).end();
  else if (request.url === '/missing') response.writeHead(404).end('gone');
  else if (request.url === '/packed') response.writeHead(200, { 'Content-Encoding': 'gzip' }).end(gzipSync('unpacked'));
  else if (request.url !== '/silent')
    response.end(JSON.stringify({ method: request.method, headers: request.headers, body }));
});

// Greets, answers each line in capitals, and turns to TLS when asked.
const lines = createServer((socket) => {
  const talk = (channel) =>
    channel
      .on('error', () => {})
      .on('data', (data) => {
        if (String(data) !== 'STARTTLS\r\n') return void channel.write(String(data).toUpperCase());
        socket.removeAllListeners('data').write('ready\r\n');
        const pem = readFileSync(process.argv[2]);
        talk(new TLSSocket(socket, { isServer: true, key: pem, cert: pem }));
      });
  talk(socket).write('hello\r\n');
});

web.listen(0, '127.0.0.1', () =>
  lines.listen(0, '127.0.0.1', () => process.send([web.address().port, lines.address().port])),
);
process.on('disconnect', () => process.exit());
