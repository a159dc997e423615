import { PhpArray, bool, type Value } from '../../../core.js';
import { libxmlState, type LibXMLError } from './problems.js';

export function libxml_use_internal_errors(use_errors: Value = null): boolean {
  const state = libxmlState();
  const previous = state.collecting;
  if (use_errors != null) state.collecting = bool(use_errors);
  if (!state.collecting) state.errors = [];
  return previous;
}

/** @differs Parsing stops at the first error, whose words are shorter than libxml's. */
export function libxml_get_errors(): PhpArray {
  return PhpArray.list(libxmlState().errors);
}

/** @differs Parsing stops at the first error, whose words are shorter than libxml's. */
export function libxml_get_last_error(): LibXMLError | false {
  return libxmlState().last ?? false;
}

export function libxml_clear_errors(): void {
  Object.assign(libxmlState(), { errors: [], last: undefined });
}

/** External entities are never loaded, whatever this is told. */
export function libxml_disable_entity_loader(disable: Value = true): boolean {
  const state = libxmlState();
  const previous = state.loaderDisabled;
  state.loaderDisabled = bool(disable);
  return previous;
}
