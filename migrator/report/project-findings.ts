import type { FindingKind } from './finding.js';

/** What reading an app's folders, and writing its project, can find. */
export const PROJECT_FINDINGS = {
  'vendor-missing': {
    severity: 'blocking',
    message: 'The app requires Composer packages that are not installed: {}',
    remedy: 'Run `composer install --no-dev` in the app and convert again.',
  },
  'system-missing': {
    severity: 'note',
    message: 'The framework folder {} is not there, so only the classes, helpers and messages of the runtime exist.',
    remedy: 'If the app uses others, put the folder back (or run `composer install`) and convert again.',
  },
  'system-edited': {
    severity: 'difference',
    message: 'This framework file differs from the stock release. The runtime replaces it, so the edit is lost.',
    remedy: "Compare it with the release's, and move the change into a subclass in the application folder.",
  },
  'system-not-compared': {
    severity: 'note',
    message: 'There are no fingerprints of CodeIgniter {}, so edits to the framework folder cannot be found.',
    remedy: 'If you have edited core classes or libraries, move the changes into subclasses in the application folder.',
  },
  'release-assumed': {
    severity: 'difference',
    message: "Nothing states the CodeIgniter release. From the app's shape it is taken to be {}.",
    remedy: 'Convert with --ci.',
  },
  'release-unknown': {
    severity: 'difference',
    message: 'This is not a known CodeIgniter release: {}.',
    remedy: 'Compare the two apps with care, or choose another release with --ci.',
  },
  'php-assumed': {
    severity: 'note',
    message: 'Nothing states the PHP version. It is taken to be {}.',
    remedy: 'Convert with --php and the version that production runs: comparisons and errors differ between them.',
  },
  'other-application': {
    severity: 'difference',
    message: '{} is the front controller of another application, which this project is not set up for.',
    remedy: 'Convert it into a project of its own with --index, and mount both in one server.ts.',
  },
  'lower-case-file': {
    severity: 'difference',
    message:
      'CodeIgniter 3 finds this file only on a disk that ignores letter case. Here, as on Linux, it is not found.',
    remedy: 'If the app ran on Windows or macOS, set `flags: { caseInsensitiveFiles: true }` in reignite.config.ts.',
  },
  'letter-case': {
    severity: 'difference',
    message: '{} is found only on a disk that ignores letter case, so every module is now found in any case.',
    remedy: 'If the app ran on Linux, where this failed, remove `caseInsensitiveFiles` from reignite.config.ts.',
  },
  scaffolding: {
    severity: 'difference',
    message: 'Scaffolding is not carried over. A URL with its trigger ends in an error; the other pages work.',
    remedy: 'Edit this table with a database tool, or write pages for it.',
  },
  'dead-link': {
    severity: 'difference',
    message: 'This symbolic link leads nowhere, or back into a folder above it, and is left out.',
    remedy: 'Make it again in the project if the app needs it.',
  },
  'framework-copy': {
    severity: 'note',
    message: 'This copy of CodeIgniter is not the one that the app runs on, so it is not converted.',
    remedy: 'If another application uses it, convert that one with --index.',
  },
  'tests-left-out': {
    severity: 'note',
    message: 'PHPUnit tests are not converted.',
    remedy: 'Keep them with the PHP app.',
  },
  'writes-php': {
    severity: 'difference',
    message: 'The app writes {}. The text is saved, but the module converted from it does not change.',
    remedy: 'Keep these settings in a data file or the database, or edit the module by hand.',
  },
  'folder-not-public': {
    severity: 'note',
    message: 'This folder lies under the document root, but its name suggests private data, so it is not served.',
    remedy: 'If browsers fetch files from it, add it to `public` in reignite.config.ts.',
  },
  'htaccess-rule': {
    severity: 'difference',
    message: 'This Apache rule ({}) is not applied.',
    remedy: 'Write it as Express middleware in server.ts, or move it to the proxy in front.',
  },
  'htaccess-access': {
    severity: 'difference',
    message:
      'Access by password or address ({}) is not checked. Files that the rule closed are refused to everyone, and the routes of the app are open.',
    remedy: 'Add the check as Express middleware in server.ts, or move it to the proxy in front.',
  },
  'htaccess-tuning': {
    severity: 'note',
    message: 'Compression, expiry and media type settings ({}) are not applied.',
    remedy: 'Set them in the proxy in front.',
  },
  'name-taken': {
    severity: 'note',
    message: 'The project needs this name for a file of its own, so this one is now {}.',
    remedy: 'Move what you need of it into the new file. If the app reads it, correct the path.',
  },
  'merge-conflict': {
    severity: 'difference',
    message:
      'This file has changed both in the project and in the PHP app. It is left as it is; the new version is {}.',
    remedy: 'Bring the changes over by hand, then delete that file.',
  },
  'source-removed': {
    severity: 'note',
    message: 'This file no longer comes from the PHP app, but it has changed in the project, so it is kept.',
    remedy: 'Delete it if it is no longer needed.',
  },
} as const satisfies Record<string, FindingKind>;
