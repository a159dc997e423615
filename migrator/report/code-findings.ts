import type { FindingKind } from './finding.js';

/** What translating PHP can find. */
export const CODE_FINDINGS = {
  'syntax-error': {
    severity: 'blocking',
    message: 'This file does not parse: {}',
    remedy: 'Correct the PHP and convert again.',
  },
  'utf-16': {
    severity: 'blocking',
    message: 'This file is saved as UTF-16, which PHP does not run either.',
    remedy: 'Save it as UTF-8 and convert again.',
  },
  'file-too-large': {
    severity: 'blocking',
    message: 'This file is larger than 20 MB.',
    remedy: 'Move its data to a file that the app reads, such as JSON.',
  },
  'nested-too-deep': {
    severity: 'blocking',
    message: 'This file nests more than 2,000 levels deep.',
    remedy: 'Flatten it, or move its data to a file that the app reads.',
  },
  'converter-fault': {
    severity: 'blocking',
    message: 'The converter failed on this file: {}',
    remedy: 'Report this with the file, and write its module by hand meanwhile.',
  },
  'unknown-function': {
    severity: 'blocking',
    message: 'No converted file declares {}(), and the runtime does not have it.',
    remedy:
      'If it belongs to a PHP extension, replace the call with an npm package. If to a Composer package, run `composer install` and convert again.',
  },
  'unknown-class': {
    severity: 'blocking',
    message: 'No converted file declares the class {}, and the runtime does not have it.',
    remedy:
      'If it belongs to a PHP extension, replace it with an npm package. If to a Composer package, run `composer install` and convert again.',
  },
  'optional-extension': {
    severity: 'difference',
    message: 'This uses or looks for the {} extension, which a stock PHP lacks. It is turned off.',
    remedy: 'If `php -m` lists it in production, add it to `extensions` in reignite.config.ts.',
  },
  'shared-memory': {
    severity: 'note',
    message: 'The {} cache is shared by the workers of one `reignite serve`, and not with other processes or with PHP.',
    remedy: 'While several servers answer for the app, keep what they must agree on in Redis or Memcached.',
  },
  'unknown-method': {
    severity: 'blocking',
    message: 'The method {}() was not found.',
    remedy: 'If PHP or CodeIgniter has it, add it in a subclass. Otherwise the line failed in PHP too.',
  },
  'computed-code': {
    severity: 'blocking',
    message: 'This runs PHP that is put together at run time.',
    remedy: 'Replace the evaluated text with a function, in the PHP or in the TypeScript.',
  },
  'generated-code': {
    severity: 'difference',
    message: '{} compiles templates to PHP while the app runs. That PHP is converted when it first runs.',
    remedy:
      'To run no generated code, rewrite the templates as views and remove `convertGenerated` from reignite.config.ts.',
  },
  'partly-computed-code': {
    severity: 'difference',
    message: 'This runs PHP from a string. The {} texts found for it were converted; any other throws.',
    remedy: 'Replace the evaluated text with a function.',
  },
  'unsupported-syntax': {
    severity: 'blocking',
    message: 'This cannot be converted: {}.',
    remedy: 'Rewrite the line without it.',
  },
  'unsupported-argument': {
    severity: 'blocking',
    message: 'The runtime does not have {}.',
    remedy: 'Use another that it has, or replace the call with an npm package.',
  },
  'unknown-constant': {
    severity: 'difference',
    message:
      "PHP's constant {} is not defined here. Before PHP 8 it reads as its own name, and from then on it throws.",
    remedy: 'Take out the option that it stands for, or replace the call with an npm package.',
  },
  'probed-for': {
    severity: 'note',
    message: 'The app checks whether {} exists. It does not here, so the app goes the way that it would without it.',
    remedy: 'If the old server had it, check that the other way works.',
  },
  'library-difference': {
    severity: 'difference',
    message: '{}',
    remedy: 'Compare the pages that use it with `reignite verify`.',
  },
  'library-limit': {
    severity: 'note',
    message: '{}',
    remedy: 'Nothing, unless the app depends on that.',
  },
  'language-difference': {
    severity: 'difference',
    message: '{}',
    remedy: 'Check that nothing depends on it, or rewrite the line.',
  },
  'io-in-sync-code': {
    severity: 'blocking',
    message: '{}() reaches I/O, and is called where nothing can wait. It throws whenever it would have to.',
    remedy: 'Load what it needs beforehand, in a constructor or a hook.',
  },
  'ambiguous-parent': {
    severity: 'difference',
    message: 'Several files declare the class that this one inherits from. It now always uses {}.',
    remedy: 'Change the import if that is not the one that PHP loaded.',
  },
  'framework-internals': {
    severity: 'difference',
    message: 'This class relies on {}, which the runtime does not have: it neither fills, reads nor calls it.',
    remedy: 'Use or override the public methods of the parent class instead.',
  },
  reflection: {
    severity: 'difference',
    message:
      '{} is answered from the TypeScript here, where types may have been inferred and only doc comments with annotations are kept.',
    remedy:
      'Check what this library does with the answer. If your own code makes the same call, every class carries the exact one.',
  },
  destructor: {
    severity: 'difference',
    message: 'The destructor of {} runs when the request ends, unless one local variable alone holds the object.',
    remedy: 'If the moment matters, call a method at that point.',
  },
  'float-identity': {
    severity: 'difference',
    message: '{} can tell 1.0 from 1 in PHP. Here they are one value.',
    remedy: 'Check that a whole float cannot arrive here, or that it does not matter.',
  },
  locale: {
    severity: 'difference',
    message: 'This asks for the locale {}. Only the C locale exists here, as on a server with no others installed.',
    remedy:
      'If the old server had that locale, format these dates and numbers with IntlDateFormatter or NumberFormatter.',
  },
  'source-position': {
    severity: 'difference',
    message: '{} gives positions in the TypeScript, or none.',
    remedy: 'Check that nothing depends on a PHP file name or line.',
  },
} as const satisfies Record<string, FindingKind>;
