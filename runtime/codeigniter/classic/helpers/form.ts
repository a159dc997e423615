export { _attributes_to_string, _parse_form_attributes, form_prep, parse_form_attributes } from './form-attributes.js';
export * from './form-controls.js';
export * from './form-state.js';
export * from './form-tags.js';
