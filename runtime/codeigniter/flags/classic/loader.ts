import { flag } from '../flag.js';
import { before, since } from './steps.js';

export const loaderFlags = {
  initFiles: before('1.5', 'Libraries are built by `init/` files, and only they are seen from views and models'),
  viewDataCollides: before('1.6', "View data named `path` or `return` overwrites the loader's own variables"),
  namedViewVariable: since('1.7', "`load->vars('name', $value)` works"),
  libraryNames: since('1.7', 'Libraries may be in folders and be given an object name'),
  libraryConfigExactCase: before('1.6', "A library's config file must have the library's letter case"),
  libraryConfigOnce: since('1.6', "Only a library's first object gets its config file", '2.1'),
  libraryReloadsByProperty: since('3.1.6', 'A library whose class exists is built if the controller lacks it'),
  stockLibrariesFirst: since('3.0', 'A stock library is looked for before the application and its packages'),
  loaderChains: since('3.0', "The loader's methods return the loader, and take lists with aliases"),
  baseModelSubclass: since('1.6', '`MY_Model` is loaded with the first model'),
  modelNameLowered: before('3.0.2', "A model's file is in lower case after its first letter"),
  modelErrorsThrow: since('3.0.1', 'A missing or clashing model throws a `RuntimeException`'),
  helperExtensions: since('1.6', '`MY_` helpers are loaded'),
  helperFolderKeepsCase: since('3.1.3', "A helper's folder keeps its letter case"),
  loadsPlugins: before('2.0', '`load->plugin` exists'),
  loadsScripts: before('1.7', '`load->script` exists'),
  loadsPackages: since('2.0', 'Packages and drivers exist'),
  packageConfigLast: since('3.0', "A package's config is read after the application's"),
  autoloadsLanguages: since('1.5', 'Language files can be autoloaded'),
  autoloadsModels: since('1.6', 'Models can be autoloaded'),
  autoloadRepeats: flag<boolean>('A second controller object autoloads again', {
    '1.4': false,
    '1.5': true,
    '1.6': false,
    '2.1': true,
  }),
  viewVarsPrepared: since('3.1.3', '`_ci_prepare_view_vars` replaces `_ci_object_to_array`'),
  languagesLayered: since('3.0', "A language file is laid over the system's, and can be loaded in a second language"),
  languageErrorNamesFolder: since('1.7', "The message for a missing language file includes the language's folder"),
};
