// Which of a project's routes a run has exercised, by asking the project's own router where each request goes.
import { RouteInspector } from '../routes/inspector.js';
import type { Route } from '../routes/route.js';
import type { PlannedRequest } from './requests/request.js';
import type { ExercisedRoute } from './results.js';

export class Coverage {
  readonly #inspector: RouteInspector;
  readonly #counts: Map<Route, ExercisedRoute>;

  private constructor(inspector: RouteInspector, routes: readonly Route[]) {
    this.#inspector = inspector;
    this.#counts = new Map(
      routes
        .filter(({ verb }) => verb !== 'CLI')
        .map((route) => [
          route,
          { verb: route.verb, pattern: route.pattern, handler: route.handler, matched: 0, differed: 0 },
        ]),
    );
  }

  static async of(folder: string): Promise<Coverage> {
    const inspector = await RouteInspector.open(folder);
    return new Coverage(inspector, await inspector.list());
  }

  get routes(): ExercisedRoute[] {
    return [...this.#counts.values()];
  }

  async add({ method, path }: PlannedRequest, matched: boolean): Promise<void> {
    const { pattern, handler } = await this.#inspector.match(method, path);
    for (const [route, counts] of this.#counts) {
      if (route.verb !== '*' && route.verb !== method) continue;
      const taken = route.automatic
        ? route.handler.toLowerCase() === handler?.toLowerCase()
        : route.pattern === pattern;
      if (taken) counts[matched ? 'matched' : 'differed']++;
    }
  }
}
