// `php://` and `data:`
import { current, fromBytes, perRequest, requestConstants, toBinary, write } from '../../../core.js';
import { wrapperError } from '../filesystem/failures.js';
import { FileDevice } from './file-device.js';
import { MemoryDevice } from './memory.js';
import { NOTHING, Stream, type Device } from './stream.js';

function sink(type: string, take: (text: string) => void): Device {
  return {
    type,
    wrapper: 'PHP',
    read: (): Buffer => NOTHING,
    write: (bytes: Buffer): number => {
      take(fromBytes(bytes));
      return bytes.length;
    },
  };
}

/** A command's standard output goes past the output buffers. A web server's is its log. */
function standardDevice(name: 'stdin' | 'stdout' | 'stderr'): Device {
  const { exchange, head } = current();
  if (exchange.sapi !== 'cli') return sink('STDIO', (text) => exchange.log(text.trimEnd()));
  if (name === 'stdout') return sink('STDIO', (text) => exchange.write(text, head));
  return new FileDevice(name === 'stdin' ? 0 : 2, name, 'PHP');
}

export function openPhpStream(uri: string, mode: string): Stream {
  const name = uri
    .slice('php://'.length)
    .toLowerCase()
    .replace(/^temp\/.*/, 'temp');
  switch (name) {
    case 'memory':
    case 'temp': {
      const access = mode.includes('a') ? 'append' : /[wxc+]/.test(mode) ? 'write' : 'read';
      return new Stream(
        new MemoryDevice(name.toUpperCase(), 'PHP', access),
        { append: 'a+b', write: 'w+b', read: 'rb' }[access],
        uri,
      );
    }
    case 'input':
      return new Stream(new MemoryDevice('Input', 'PHP', 'read', current().exchange.body()), 'rb', uri);
    case 'output':
      return new Stream(sink('Output', write), 'wb', uri);
    case 'stdin':
    case 'stdout':
    case 'stderr':
      return new Stream(standardDevice(name), mode, uri);
    default:
      throw wrapperError('operation failed');
  }
}

const standardStreams = perRequest(() => new Map<string, Stream>());

/** The constants `STDIN`, `STDOUT` and `STDERR`, which only a command has. */
function standardStream(name: string): Stream | undefined {
  if (current().exchange.sapi !== 'cli') return undefined;
  const streams = standardStreams();
  if (!streams.has(name)) streams.set(name, openPhpStream(`php://${name.toLowerCase()}`, name === 'STDIN' ? 'r' : 'w'));
  return streams.get(name);
}

for (const name of ['STDIN', 'STDOUT', 'STDERR']) requestConstants.set(name, standardStream);

export function openDataStream(uri: string, mode: string): Stream {
  const comma = uri.indexOf(',');
  if (comma < 0) throw wrapperError('rfc2397: no comma in URL');
  const payload = uri.slice(comma + 1);
  const decode = (escape: string): string =>
    escape === '+' ? ' ' : String.fromCharCode(parseInt(escape.slice(1), 16));
  const bytes = uri.slice(0, comma).endsWith(';base64')
    ? Buffer.from(payload, 'base64')
    : Buffer.from(toBinary(payload).replace(/%[\da-f]{2}|\+/gi, decode), 'latin1');
  return new Stream(new MemoryDevice('RFC2397', 'RFC2397', 'read', bytes), mode, uri);
}
