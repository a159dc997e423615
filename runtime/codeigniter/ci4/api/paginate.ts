import { Throwable, arr, caught, clone, isA, str, toArray, toInt, type Mixed, type Value } from '../../../php/core.js';
import type { IncomingRequest } from '../http/incoming-request.js';
import type { Response } from '../http/response.js';
import { URI } from '../uri/uri.js';
import { make, newNamed } from '../wiring/classes.js';
import { lang, log_message } from '../wiring/messages.js';
import type { ApiResponseTrait } from './response-trait.js';

type Responder = ApiResponseTrait & { request: IncomingRequest; response: Response };

async function pageOf(
  resource: Mixed,
  page: number,
  perPage: number,
): Promise<{ data: Mixed; page: number; total: number }> {
  if (isA(resource, 'CodeIgniter\\Model')) {
    const data = await resource.paginate(perPage, 'default', page);
    return { data, page: resource.pager.getCurrentPage(), total: resource.pager.getTotal() };
  }
  const total = await clone(resource).countAllResults();
  return { data: (await resource.limit(perPage, (page - 1) * perPage).get()).getResultArray(), page, total };
}

export async function respondWithPage(
  controller: Responder,
  resource: Mixed,
  perPage: number,
  transformer: Value,
): Promise<Response> {
  const { request, response } = controller;
  const transform = transformer === null ? null : await newNamed(str(transformer), request);
  try {
    const { data, page, total } = await pageOf(resource, Math.max(1, toInt(request.getGet('page'))), perPage);
    const totalPages = Math.ceil(total / perPage);
    const link = (to: number): string => {
      const query = toArray(request.getGet()).set('page', to);
      if (!query.has('perPage') && perPage !== 20) query.set('perPage', perPage);
      return str(make(URI, str(request.getUri())).setQueryArray(query));
    };
    const links = {
      self: link(page),
      first: link(1),
      last: link(Math.max(totalPages, 1)),
      prev: page > 1 ? link(page - 1) : null,
      next: page < totalPages ? link(page + 1) : null,
    };
    const relations = (['self', 'first', 'prev', 'next', 'last'] as const).filter((relation) => links[relation]);
    response
      .setHeader('Link', relations.map((relation) => `<${links[relation]}>; rel="${relation}"`).join(', '))
      .setHeader('X-Total-Count', total);
    return await controller.respond(
      arr({
        data: transform ? await transform.transformMany(data) : data,
        meta: { page, perPage, total, totalPages },
        links,
      }),
    );
  } catch (error) {
    const cause = caught(error, Throwable);
    const message = lang(
      isA(cause, 'CodeIgniter\\Database\\Exceptions\\DatabaseException')
        ? 'RESTful.cannotPaginate'
        : 'RESTful.paginateError',
    );
    log_message('error', `${message} ${cause.getMessage()}`);
    return controller.failServerError(message);
  }
}
