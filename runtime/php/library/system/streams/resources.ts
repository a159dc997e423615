import { Resource, wrongType, type Value } from '../../../core.js';

export function get_resource_type(resource: Value): string {
  if (!(resource instanceof Resource)) return wrongType('get_resource_type', 1, 'resource', 'resource', resource);
  return resource.closed ? 'Unknown' : resource.kind;
}

/** @since 8.0 */
export function get_resource_id(resource: Value): number {
  return resource instanceof Resource ? resource.id : wrongType('get_resource_id', 1, 'resource', 'resource', resource);
}
