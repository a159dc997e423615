// The files that make the converted modules an ordinary Node project.
import { posix } from 'node:path';
import type { Config } from '../../runtime/server/config.js';
import { CONFIG_FILE, type Manifest } from '../../runtime/server/manifest.js';
import { ownPackage, ranges } from './packed-runtime.js';
import { STATE_FOLDER } from './plan.js';

export interface Scaffolding {
  name: string;
  config: Config;
  manifest: Manifest;
  /** The packed runtime's path in the project. */
  runtime: string;
  packages: readonly string[];
  generatesCode: boolean;
  /** Folders that the running app writes to. */
  dataFolders: readonly string[];
}

const NOTES: Partial<Record<keyof Config, string>> = {
  codeigniter: 'The app behaves as it did on these versions. `flags` changes one behaviour at a time.',
  code: 'A new .ts file in these folders is a module of the app: x.ts stands for x.php.',
  public: 'Nothing else is served as a file.',
  scripts: 'A URL may run these directly, as it could under PHP. Remove those that it should not.',
  ini: "php.ini values. Add those that production's php.ini changed, such as 'date.timezone'.",
  extensions: "Those that production's PHP had and a stock one lacks, such as 'apcu' or 'memcached'. See `php -m`.",
  server: 'More entries for $_SERVER.',
};

export function json(value: unknown): string {
  return `${JSON.stringify(value, null, 2)}\n`;
}

function literal(value: unknown): string {
  if (typeof value === 'boolean') return String(value);
  if (typeof value === 'string')
    return `'${JSON.stringify(value).slice(1, -1).replaceAll('\\"', '"').replaceAll("'", "\\'")}'`;
  const key = (name: string): string => (/^[a-z_]\w*$/i.test(name) ? name : literal(name));
  const items = Array.isArray(value)
    ? value.map(literal)
    : Object.entries(value as object).flatMap(([name, item]) =>
        item === undefined ? [] : [`${key(name)}: ${literal(item)}`],
      );
  const [open, close] = Array.isArray(value) ? '[]' : '{}';
  const line = Array.isArray(value) || !items.length ? items.join(', ') : ` ${items.join(', ')} `;
  return open + (line.length < 100 ? line : `\n${items.map((item) => `    ${item},\n`).join('')}  `) + close;
}

function configFile({ config, generatesCode }: Scaffolding): string {
  const entries = Object.entries(config).map(([name, value]) => {
    const note = NOTES[name as keyof Config];
    return `${note ? `  // ${note}\n` : ''}  ${name}: ${literal(value)},\n`;
  });
  if (generatesCode)
    entries.push('  // The template engine writes PHP, which is converted when it first runs.\n  convertGenerated,\n');
  const imports = generatesCode ? "import { convertGenerated } from 'reignite/generated';\n" : '';
  return `${imports}import { defineConfig } from 'reignite/server';\n\nexport default defineConfig({\n${entries.join('')}});\n`;
}

const SERVER = `import express from 'express';
import { createApp, listen, trustProxy } from 'reignite/server';

const app = express();
app.disable('x-powered-by');
// The proxies whose X-Forwarded- headers count, such as "loopback", "10.0.0.0/8" or a number of hops.
app.set('trust proxy', trustProxy(process.env.TRUST_PROXY));

app.get('/_health', (_request, response) => {
  response.json({ status: 'ok' });
});

// Routes and middleware of your own go above this line: the app answers whatever reaches it.
app.use(await createApp(import.meta.dirname));

await listen(app);
`;

const DOCKERFILE = `FROM node:22-slim
WORKDIR /app
RUN chown node:node .
USER node

COPY --chown=node:node package*.json ./
COPY --chown=node:node ${STATE_FOLDER}/*.tgz ${STATE_FOLDER}/
RUN npm install --omit=dev

COPY --chown=node:node . .
RUN npm run build

ENV NODE_ENV=production HOST=0.0.0.0 PORT=8080
EXPOSE 8080
HEALTHCHECK CMD node -e "fetch('http://127.0.0.1:' + process.env.PORT + '/_health').then((r) => process.exit(r.ok ? 0 : 1))"
CMD ["node_modules/.bin/reignite", "serve"]
`;

function packageFile({ name, runtime, packages }: Scaffolding): string {
  const known: Record<string, string> = { ...ownPackage.devDependencies, ...ranges, reignite: `file:${runtime}` };
  const listed = (names: string[]): object => Object.fromEntries(names.sort().map((one) => [one, known[one]]));
  return json({
    name,
    private: true,
    type: 'module',
    engines: ownPackage.engines,
    scripts: { dev: 'reignite serve --watch', typecheck: 'tsc', build: 'reignite build', start: 'reignite serve' },
    dependencies: listed(['express', 'reignite', ...packages]),
    devDependencies: listed(['@types/express', '@types/node', 'typescript']),
  });
}

function tsconfigFile({ manifest }: Scaffolding): string {
  const moduleFolders = Object.keys(manifest.modules).map((path) => `${posix.dirname(path)}/`);
  const holdsModules = (folder: string): boolean => moduleFolders.some((one) => one.startsWith(`${folder}/`));
  const outermost = (path: string): string => {
    const parent = posix.dirname(path);
    return parent === '.' || holdsModules(parent) ? path : outermost(parent);
  };
  return json({
    compilerOptions: {
      target: 'es2023',
      lib: ['es2023', 'es2024.string'],
      module: 'nodenext',
      types: ['node'],
      strict: true,
      isolatedModules: true,
      skipLibCheck: true,
      noEmit: true,
    },
    exclude: ['node_modules', ...new Set(manifest.assets.map(outermost))],
  });
}

function readme({ name, config, manifest }: Scaffolding): string {
  return `# ${name}

A CodeIgniter ${config.codeigniter} app, converted to TypeScript by reignite. It needs Node 20.19 or later, and no PHP.

\`\`\`sh
npm install
npm run dev         # serves http://127.0.0.1:8080/ and reloads on change
npm run typecheck
npm run build       # compiles ahead of time
npm start           # takes PORT, HOST, WORKERS and TRUST_PROXY from the environment
npx reignite cli . ARGS   # was: php ${config.codeigniter.startsWith('4') ? 'spark' : 'index.php'} ARGS
\`\`\`

| where | what |
| --- | --- |
| \`${config.layout.application}/\` | the app. Each \`x.php\` is now \`x.ts\`; a new controller or model is a new file beside the others |
| \`${manifest.server}\` | the Express app, for middleware and routes of your own |
| \`${CONFIG_FILE}\` | versions, public files, php.ini values and limits |
| \`FINDINGS.md\` | where the behaviour may differ from the PHP. Read it before going live |
| \`reignite.report.html\` | which routes are ready, and the PHP beside its TypeScript. Open it in a browser |
| \`reignite.manifest.json\`, \`${STATE_FOLDER}/\` | the runtime, and what converting again needs. Commit them; do not edit them |

While work on the PHP goes on, convert into this folder again: edits made here are merged, or the conflict is reported.
`;
}

export function scaffold(project: Scaffolding): Record<string, string> {
  const ignored = ['node_modules', '.reignite', `${STATE_FOLDER}/staged`, '.env', '*.conflict', 'reignite.*.html'];
  const data = project.dataFolders.flatMap((folder) => [
    `/${folder}/*`,
    `!/${folder}/index.html`,
    `!/${folder}/.htaccess`,
  ]);
  return {
    'package.json': packageFile(project),
    'tsconfig.json': tsconfigFile(project),
    [CONFIG_FILE]: configFile(project),
    [project.manifest.server]: SERVER,
    'README.md': readme(project),
    '.gitignore': `${[...ignored, ...data].join('\n')}\n`,
    Dockerfile: DOCKERFILE,
    '.dockerignore': `${['.git', ...ignored].join('\n')}\n`,
  };
}
