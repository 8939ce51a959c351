// Makes a `ModuleRequest` of each place that names another module, and sums up what the file does with the value.
import { rangeOf } from '../../base/range.js';
import type { Context } from '../context.js';
import { isOnlyInspected } from '../exports/inspection.js';
import {
  ANY_KEY,
  type ImportedName,
  type ImportSite,
  type ModuleRequest,
  noUsage,
  type Usage,
} from '../facts.js';
import { momentOf } from '../flow/timing.js';
import { traceParameter, traceValue, traceVariable, type Use } from '../flow/trace.js';
import { knownText } from '../paths/path-strings.js';
import { bindingOf } from '../scope/scope.js';
import {
  calleeName,
  callOf,
  dottedName,
  isCall,
  isFunctionExpression,
  isMember,
  isNamed,
  memberKey,
  memberNamed,
  nameOf,
  type Node,
  type NodeOf,
  stringValue,
} from '../syntax/ast.js';
import { describeRequire, interopCall } from './require-sites.js';
import { findSharedPath } from './shared-paths.js';

/** A request together with its syntax, which is dropped when analysis ends. */
export interface TracedRequest {
  request: ModuleRequest;
  node: Node;
  uses: Use[];
}

function usageOf(uses: readonly Use[]): Usage {
  const usage = noUsage();
  for (const { path, action, node } of uses) {
    const [key] = path;
    if (key === undefined) {
      usage.whole ||= action !== 'probe';
      usage.called ||= action === 'call' || action === 'new';
      usage.handedOver ||= action === 'argument';
      if (action === 'call') usage.plainCalls.add('');
    } else if (action === 'write' && path.length === 1) {
      usage.writes.add(key);
    } else if (key === ANY_KEY) {
      usage.whole = true;
    } else {
      usage.reads.add(key);
      if (action === 'call' && path.length === 1) usage[isMember(node) ? 'methods' : 'plainCalls'].add(key);
    }
  }
  usage.onlyInspected = isOnlyInspected(uses);
  return usage;
}

/** `require(require.resolve('./a'))` is `require('./a')`. */
export function withoutResolve(argument: Node | undefined): Node | undefined {
  const isResolve =
    argument &&
    isCall(argument) &&
    dottedName(argument.callee) === 'require.resolve' &&
    argument.arguments.length === 1;
  return isResolve && stringValue(argument.arguments[0]) !== undefined ? argument.arguments[0] : argument;
}

export function makeRequest(
  context: Context,
  via: ModuleRequest['via'],
  node: Node,
  argument: Node | undefined,
  uses: Use[] = [],
): TracedRequest {
  const { text, complete } = knownText(via === 'require' ? withoutResolve(argument) : argument);
  const { timing, inTry } = momentOf(node, context.scopes);
  const request: ModuleRequest = {
    start: node.start,
    end: node.end,
    via,
    specifier: complete ? text : undefined,
    prefix: complete ? undefined : text,
    argument: rangeOf(argument ?? node),
    literal: argument?.type === 'StringLiteral',
    timing,
    inTry,
    usage: usageOf(uses),
    require: undefined,
    import: undefined,
  };
  return { request, node, uses };
}

function collect(trace: (visit: (use: Use) => void) => void): Use[] {
  const uses: Use[] = [];
  trace((use) => uses.push(use));
  return uses;
}

export function requireRequest(
  context: Context,
  call: NodeOf<'CallExpression' | 'OptionalCallExpression' | 'NewExpression'>,
): TracedRequest {
  const uses = collect((visit) => traceValue(interopCall(call) ?? call, visit));
  const traced = makeRequest(context, 'require', call, call.arguments[0], uses);
  const [argument] = call.arguments;
  traced.request.require = describeRequire(context, call);
  if (argument && traced.request.specifier === undefined)
    traced.request.require.sharedPath = findSharedPath(argument);
  return traced;
}

const isTypeKind = (kind: string | null | undefined): boolean => kind === 'type' || kind === 'typeof';

/** `x as unknown as typeof x.default` */
function isCastToOwnDefault({ parent, name }: NodeOf<'Identifier'>): boolean {
  const outer = parent.type === 'TSAsExpression' ? parent.parent : undefined;
  const type = outer?.type === 'TSAsExpression' ? outer.typeAnnotation : undefined;
  const queried = type?.type === 'TSTypeQuery' ? type.exprName : undefined;
  return (
    queried?.type === 'TSQualifiedName' && isNamed(queried.left, name) && isNamed(queried.right, 'default')
  );
}

function importRequest(context: Context, node: NodeOf<'ImportDeclaration'>): TracedRequest {
  const site: ImportSite = {
    names: [],
    star: false,
    reexport: false,
    hasAttributes: Boolean(node.attributes?.length),
  };
  const uses: Use[] = [];
  for (const specifier of node.specifiers) {
    const binding = bindingOf(specifier.local);
    const local = specifier.local.name;
    if (!binding) continue;
    const key = specifier.type === 'ImportSpecifier' ? (nameOf(specifier.imported) ?? '') : 'default';
    const whole =
      specifier.type === 'ImportNamespaceSpecifier' || key === 'default' || key === 'module.exports';
    const own = collect((visit) => traceVariable(binding, whole ? [] : [key], visit));
    uses.push(...own);
    if (specifier.type === 'ImportNamespaceSpecifier') {
      site.namespace = local;
      continue;
    }
    site.names.push({
      key,
      local,
      usedAsValue: binding.references.length > 0,
      usedAsType: context.scopes.typeNames.has(local),
      readsDefault:
        own.some(({ path }) => path[0] === 'default') ||
        binding.references.some(({ node }) => isCastToOwnDefault(node)),
      braced: specifier.type === 'ImportSpecifier',
      typeOnly: specifier.type === 'ImportSpecifier' && isTypeKind(specifier.importKind),
    });
  }
  const traced = makeRequest(
    context,
    isTypeKind(node.importKind) ? 'type' : 'import',
    node,
    node.source,
    uses,
  );
  traced.request.import = site;
  return traced;
}

function reexportRequest(
  context: Context,
  node: NodeOf<'ExportNamedDeclaration' | 'ExportAllDeclaration'>,
  source: Node,
): TracedRequest {
  const specifiers = node.type === 'ExportNamedDeclaration' ? node.specifiers : [];
  const names = specifiers.flatMap((specifier): ImportedName[] => {
    if (specifier.type !== 'ExportSpecifier') return [];
    const typeOnly = isTypeKind(specifier.exportKind);
    return [
      {
        key: nameOf(specifier.local) ?? '',
        local: nameOf(specifier.exported) ?? '',
        usedAsValue: true,
        usedAsType: false,
        readsDefault: false,
        braced: false,
        typeOnly,
      },
    ];
  });
  const uses = names.map(({ key }): Use => ({
    node,
    site: node,
    path: key === 'default' ? [] : [key],
    action: 'read',
  }));
  const { request } = makeRequest(
    context,
    isTypeKind(node.exportKind) ? 'type' : 'import',
    node,
    source,
    uses,
  );
  request.import = {
    names,
    star: specifiers.length > names.length || node.type === 'ExportAllDeclaration',
    reexport: true,
    hasAttributes: Boolean(node.attributes?.length),
  };
  // A re-export reads nothing at load, so its uses are no steps.
  return { request, node, uses: [] };
}

/** How `path` begins in `import(pathToFileURL(path).href)` or `import(path.replace(…))`. */
function prefixOfImport(argument: Node | undefined): string {
  const call = argument && isMember(argument) && memberKey(argument) === 'href' ? argument.object : argument;
  if (!call || !isCall(call)) return '';
  if (calleeName(call) === 'pathToFileURL') return prefixOfPath(call.arguments[0]);
  return calleeName(call) === 'replace' && isMember(call.callee) ? prefixOfPath(call.callee.object) : '';
}

function prefixOfPath(path: Node | undefined): string {
  const { text, complete } = knownText(path);
  return complete ? '' : text || prefixOfImport(path);
}

function dynamicImportRequest(context: Context, call: NodeOf<'CallExpression'>): TracedRequest {
  const then = memberNamed(call, 'then');
  const handler = then && callOf(then)?.arguments[0];
  const uses = collect((visit) => {
    if (call.parent.type === 'AwaitExpression') traceValue(call.parent, visit);
    else if (handler && isFunctionExpression(handler))
      handler.params.slice(0, 1).forEach((parameter) => traceParameter(parameter, visit));
    else traceValue(call, () => visit({ node: call, site: call, path: [], action: 'read' }));
  });
  const { request } = makeRequest(context, 'dynamic-import', call, call.arguments[0], uses);
  if (request.prefix === '') request.prefix = prefixOfImport(call.arguments[0]);
  request.import = { names: [], star: false, reexport: false, hasAttributes: call.arguments.length > 1 };
  return { request, node: call, uses: [] };
}

/** TypeScript's `import x = require('x')`. */
function importEqualsRequest(
  context: Context,
  node: NodeOf<'TSImportEqualsDeclaration'>,
  argument: Node,
): TracedRequest {
  const binding = bindingOf(node.id);
  if (!binding || node.isExport || isTypeKind(node.importKind))
    return makeRequest(context, 'type', node, argument);
  const traced = makeRequest(
    context,
    'require',
    node,
    argument,
    collect((visit) => traceVariable(binding, [], visit)),
  );
  const declaration = { kind: 'import', declarators: [rangeOf(node)], topLevel: true, ...rangeOf(node) };
  traced.request.require = {
    outer: rangeOf(node),
    declarator: { declaration, index: 0, names: [{ local: binding.name }], repeated: false },
  };
  return traced;
}

/** The requests that are written in ES or TypeScript syntax. */
export function findImports(context: Context): TracedRequest[] {
  return context.scopes.moduleNodes.flatMap((node): TracedRequest[] => {
    switch (node.type) {
      case 'ImportDeclaration':
        return [importRequest(context, node)];
      case 'ExportNamedDeclaration':
      case 'ExportAllDeclaration':
        return node.source ? [reexportRequest(context, node, node.source)] : [];
      case 'CallExpression':
        return [dynamicImportRequest(context, node)];
      case 'TSImportType':
        return [makeRequest(context, 'type', node, node.argument)];
      case 'TSImportEqualsDeclaration': {
        const { moduleReference: reference } = node;
        return reference.type === 'TSExternalModuleReference'
          ? [importEqualsRequest(context, node, reference.expression)]
          : [];
      }
      default:
        return [];
    }
  });
}

/** Whether the node is `require(…)` or a member of it, by its looks alone. */
export const looksRequired = (node: Node | null | undefined): boolean =>
  node
    ? isMember(node)
      ? looksRequired(node.object)
      : isCall(node) && calleeName(node) === 'require'
    : false;
