import { createServer } from 'node:net';
import { createInterface } from 'node:readline';

/** Every line that the server was sent. */
export const heard: string[] = [];

/** An SMTP server that knows one login and refuses one recipient. */
export const smtp = createServer((socket) => {
  let inMessage = false;
  const reply = (line: string) => {
    if (inMessage && line !== '.') return '';
    inMessage = line === 'DATA';
    if (line.startsWith('EHLO')) return '250-test\r\n250 AUTH PLAIN';
    if (line.startsWith('AUTH')) return line.endsWith(btoa('\0ann\0secret')) ? '235 Welcome' : '535 Wrong login';
    if (line.includes('nobody@')) return '550 No such user';
    return inMessage ? '354 Go on' : '250 OK';
  };
  socket.on('error', () => {}).write('220 test\r\n');
  createInterface({ input: socket, crlfDelay: Infinity }).on('line', (line) => {
    heard.push(line);
    const answer = reply(line);
    if (answer) socket.write(`${answer}\r\n`);
  });
});
