// The options of `reignite verify`. It has exit statuses of its own, since 1 means that answers differ.
import type { Command } from 'commander';
import type { VerifyOptions } from './verify.js';

const CANNOT_RUN = 2;

const ADVICE = `
Give each app its own copy of the database, never production's: old apps change data on GET, and --writes
sends every recorded form. Start the new app with REIGNITE_SEALED=1, and turn off the old one's mail.

Exit status: 0 if all answers match, 1 if one differs, 2 if the run could not be made.

Examples:
  reignite verify --old http://127.0.0.1:8081 --new http://127.0.0.1:8080 --project out
  reignite verify --old … --new … --requests login.har --writes --crawl --save answers.jsonl
  reignite verify --new http://127.0.0.1:8080 --replay answers.jsonl --writes`;

function more(value: string, earlier: string[] = []): string[] {
  return [...earlier, value];
}

export function addVerify(program: Command): void {
  program
    .command('verify')
    .description('send the same requests to the PHP app and the converted app, and compare the answers')
    .option('--old <url>', 'the PHP app')
    .option('--new <url>', 'the converted app')
    .option('--requests <file>', 'a list of paths, an access log or a HAR file; - is stdin (default: a crawl)')
    .option('--crawl', "after the file's requests, follow links as the same visitor")
    .option('--writes', "also send the file's POST, PUT and DELETE requests, and its delete and logout URLs")
    .option(
      '--project <dir>',
      'the converted project, to list the routes never exercised (default: this folder, if it is one)',
    )
    .option('--mask <regex>', 'text that may differ; repeatable', more)
    .option('--ignore-header <name>', 'a header that may differ; repeatable', more)
    .option('--skip <regex>', 'paths never to ask for; repeatable', more)
    .option('--allow <regex>', 'paths to ask for though they look like delete or logout; repeatable', more)
    .option('--host <name>', "the Host to send to both, as in the app's base_url; links to it are followed")
    .option('--header <line>', 'a header for both, such as "Cookie: ci_session=…"; repeatable', more)
    .option('--limit <number>', 'the most requests (default: 5000 in a crawl, else all)')
    .option('--sample <number>', 'the most URLs that differ only in their numbers (default: 100 in a crawl, else all)')
    .option('--timeout <seconds>', 'for each answer', '30')
    .option('--save <file>', "keep the old app's answers as a regression suite; --new is then optional")
    .option('--replay <file>', 'compare with saved answers in place of --old')
    .option('--report <file>', 'where the HTML report goes', 'reignite.verify.html')
    .option('--json', 'print the result as JSON')
    .addHelpText('after', ADVICE)
    .exitOverride(({ exitCode }) => process.exit(exitCode && CANNOT_RUN))
    .action(async (options: VerifyOptions) => {
      const { verifyCommand } = await import('./verify.js');
      process.exit((await verifyCommand(options)) ?? CANNOT_RUN);
    });
}
