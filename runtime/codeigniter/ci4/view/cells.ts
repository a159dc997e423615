import { dirname } from 'node:path';
import {
  PhpArray,
  after,
  arr,
  call,
  classInfo,
  className,
  classOf,
  declaredMethod,
  describe,
  drive,
  exactly,
  findMethod,
  hasProp,
  isArray,
  newScope,
  propertyName,
  propertyRestriction,
  raise,
  runFile,
  setProp,
  shortName,
  str,
  toInt,
  visibleProperties,
  type MaybePromise,
  type Method,
  type Mixed,
  type PhpFunction,
  type Steps,
  type Value,
} from '../../../php/core.js';
import { md5, serialize } from '../../../php/library/index.js';
import { flags } from '../../versions.js';
import { FrameworkLogicException } from '../exceptions/framework.js';
import { parametersOf } from '../wiring/classes.js';
import { componentNamed, produce } from '../wiring/factories.js';
import { captured, existingFile } from '../wiring/files.js';
import { merged, pairsOf, strip } from '../wiring/reading.js';
import { request, response, serviceNow } from '../wiring/services.js';
import { ViewException, cachedOutput } from './view.js';

function hiddenProperties(cell: object): string[] {
  return Object.keys(cell)
    .filter((key) => propertyRestriction(cell, key))
    .map(propertyName);
}

const getterOf = (cell: object, name: string): PhpFunction | undefined => declaredMethod(cell, `get${name}Property`);

/** A piece of a page with its own properties and view. */
export class Cell {
  protected $view: string = '';

  /** The cell's output. */
  render(): MaybePromise<string> {
    return this.view(this.$view);
  }

  setView(view: Value): this {
    this.$view = str(view);
    return this;
  }

  /** Sets the properties that the cell has from an array. */
  fill(params: Value): this {
    for (const [name, value] of pairsOf(params)) {
      if (!hasProp(this, str(name))) continue;
      const type = flags().cellPropertiesStrict && classInfo(classOf(this)).types?.[name];
      setProp(this, name, type ? exactly(value, type, `${className(this)}::$${name}`) : value, classOf(this));
    }
    return this;
  }

  getPublicProperties(): PhpArray {
    return visibleProperties(this);
  }

  /** Renders a view next to the cell's class, by default the one named after it. */
  protected view(view: Value, data: Value = []): MaybePromise<string> {
    return drive(renderCell(this, str(view), data));
  }

  __toString(): MaybePromise<string> {
    return this.render();
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Cells\\Cell', protected: ['$view', 'view()'] });
  }
}

function* renderCell(cell: Cell, view: string, data: Value): Steps<string> {
  const variables = cell.getPublicProperties();
  for (const name of hiddenProperties(cell)) {
    const getter = name !== 'data' && name !== 'view' && getterOf(cell, name);
    if (getter) variables.set(name, yield getter.call(cell));
  }
  const folder = dirname(classInfo(classOf(cell)).file ?? '');
  const own = shortName(className(cell))
    .replace(/(?<=[a-z\d])(?=[A-Z])|(?<=[^_])(?=[A-Z][a-z])/g, '_')
    .toLowerCase();
  const candidates = view
    ? [view, `${folder}/${view}.php`]
    : [`${folder}/${own.slice(0, Math.max(own.lastIndexOf('_cell'), 0))}.php`, `${folder}/${own}.php`];
  const file =
    candidates.map(existingFile).find(Boolean) ??
    raise(FrameworkLogicException, `Cannot locate the view file for the "${className(cell)}" cell.`);
  return yield captured(() => runFile(file, newScope(merged(variables, data)), cell));
}

/** The values that fit a method's parameters by name, in the order of those. */
function argumentsFor(method: Method, params: PhpArray): Mixed[] {
  return parametersOf(method)
    .filter(({ name }) => params.has(name))
    .map(({ name }) => params.get(name));
}

/** Calls a class's method for a piece of a page. */
export class CellRenderer {
  /** The output of `Class::method` or of a `Cell`, kept in the cache for `ttl` seconds if given. */
  render(library: Value, params: Value = null, ttl: Value = 0, cacheName: Value = null): MaybePromise<string> {
    const [name, written = 'render'] = str(library).replaceAll('::', ':').split(':');
    if (name === '') throw ViewException.forNoCellClass();
    const [method, values] = [written || 'index', this.prepareParams(params)];
    return after(produce(componentNamed('cells'), name, { getShared: false }, []), (cell: Mixed) => {
      if (!cell) throw ViewException.forInvalidCellClass(name);
      const run = (): MaybePromise<string> => drive(runCell(cell, name, method, values));
      return toInt(ttl) === 0
        ? run()
        : cachedOutput(
            str(cacheName ?? className(cell).replaceAll('\\', '') + method + md5(serialize(values))),
            ttl,
            run,
          );
    });
  }

  /** Parameters from an array, or from text such as `a=1, b=2`. */
  prepareParams(params: Value): PhpArray {
    if (typeof params !== 'string') return isArray(params) ? arr(params) : new PhpArray();
    const pairs = params
      .split(params.includes(',') ? ',' : ' ')
      .filter(Boolean)
      .map((pair) => pair.split('='));
    return PhpArray.fromEntries(pairs.map(([key, value = '']) => [key.trim(), strip(value, ', ')]));
  }

  static {
    describe(this, { name: 'CodeIgniter\\View\\Cell' });
  }
}

function* runCell(cell: Mixed, written: string, name: string, params: PhpArray): Steps<string> {
  if (declaredMethod(cell, 'initController'))
    yield call(cell, 'initController', request(), response(), serviceNow('logger'));
  const shown = flags().cellErrorsNameClass ? className(cell) : written;
  const method = findMethod(classOf(cell), name);
  if (!method) throw ViewException.forInvalidCellMethod(shown, name);
  if (cell instanceof Cell) {
    const hidden = hiddenProperties(cell);
    cell.fill(
      PhpArray.fromEntries(params.entries().filter(([key]) => !hidden.includes(str(key)) || getterOf(cell, str(key)))),
    );
    const mount = findMethod(classOf(cell), 'mount');
    if (mount) yield call(cell, 'mount', ...argumentsFor(mount, params));
    return str(yield call(cell, name));
  }
  const names = parametersOf(method).map((parameter) => parameter.name);
  if (!names.length && params.size) throw ViewException.forMissingCellParameters(shown, name);
  if (names.length === 1 && (params.size !== 1 || !params.has(names[0]))) return str(yield call(cell, name, params));
  const unknown = params.keys().find((key) => !names.includes(str(key)));
  if (unknown !== undefined) throw ViewException.forInvalidCellParameter(unknown);
  return str(yield call(cell, name, ...argumentsFor(method, params)));
}

/** The output of a cell. */
export function view_cell(
  library: Value,
  params: Value = null,
  ttl: Value = 0,
  cacheName: Value = null,
): MaybePromise<string> {
  return serviceNow('viewcell').render(library, params, ttl, cacheName);
}
