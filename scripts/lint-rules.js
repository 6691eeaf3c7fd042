// Lather's own rules, as a plugin for the linter.
import { dirname, relative, resolve } from 'node:path';
import { layers, packageOwners, withoutIo } from './layers.js';
import { root } from './shell.js';

const inProject = (path) => relative(root, path).replaceAll('\\', '/');
const isIn = (path, folder) => path === folder || path.startsWith(`${folder}/`);

function layerOf(path) {
  for (const side of layers)
    for (const [row, folders] of side.entries()) {
      const folder = folders.find((each) => isIn(path, each));
      if (folder) return { side, row, folder };
    }
  return undefined;
}

/** Why this file must not import that, if there is a reason. */
export function importProblem(file, specifier) {
  const own = layerOf(file);
  if (!own) return `${file} is in no layer. Add its folder to scripts/layers.js.`;
  if (Object.hasOwn(packageOwners, specifier) && !packageOwners[specifier].some((folder) => isIn(file, folder)))
    return `${own.folder} must not import ${specifier}. See scripts/layers.js.`;
  const doesIo = /^node:(fs|net|tls|http|https|dns|child_process)\b/.test(specifier);
  if (doesIo && withoutIo.some((folder) => isIn(file, folder))) return `${own.folder} must do no I/O.`;
  if (!specifier.startsWith('.')) return undefined;

  const other = layerOf(inProject(resolve(root, dirname(file), specifier)));
  if (!other || other.folder === own.folder || (other.side === own.side && other.row > own.row)) return undefined;
  return `${own.folder} must not import from ${other.folder}. Imports point down the rows of scripts/layers.js.`;
}

const layersRule = {
  create(context) {
    const check = ({ source }) => {
      const message = typeof source?.value === 'string' && importProblem(inProject(context.filename), source.value);
      if (message) context.report({ node: source, message });
    };
    return {
      ImportDeclaration: check,
      ImportExpression: check,
      ExportNamedDeclaration: check,
      ExportAllDeclaration: check,
    };
  },
};

function enclosingStatement(node) {
  return /(Statement|Declaration|Definition)$/.test(node.type) ? node : enclosingStatement(node.parent);
}

/** A handler that does not look at its error must say why, in a comment inside it or just before its statement. */
const discardedErrorRule = {
  create(context) {
    const { sourceCode } = context;
    const requireReason = (handler, places) => {
      const hasComment = (node) =>
        sourceCode.getCommentsInside(node).length + sourceCode.getCommentsBefore(node).length > 0;
      if (!places.some(hasComment))
        context.report({
          node: handler,
          message: 'This discards an error. Log it, or say in a comment why it does not matter.',
        });
    };
    return {
      CatchClause(node) {
        const throwsAnother = node.body.body.some(({ type }) => type === 'ThrowStatement');
        if (!node.param && !throwsAnother) requireReason(node, [node.body]);
      },
      CallExpression(node) {
        const position = { catch: 0, then: 1 }[node.callee.property?.name];
        const handler = typeof position === 'number' ? node.arguments[position] : undefined;
        if (handler?.params?.length !== 0) return;
        const statement = enclosingStatement(node);
        requireReason(handler, [
          statement,
          ...(statement.parent.type === 'ExportNamedDeclaration' ? [statement.parent] : []),
        ]);
      },
    };
  },
};

const isEffect = ({ type }) => type === 'AssignmentExpression' || type === 'UpdateExpression';

/** An assignment is a statement of its own. A short arrow function may be one assignment, and a loop's head may have some. */
const hiddenEffectRule = {
  create(context) {
    const check = (node) => {
      const { parent } = node;
      const isAlone = ['ExpressionStatement', 'ForStatement'].includes(parent.type);
      const isWholeArrow = parent.type === 'ArrowFunctionExpression' && !isEffect(node.right ?? node.argument);
      const isInLoopHead = parent.type === 'SequenceExpression' && parent.parent.type === 'ForStatement';
      if (!isAlone && !isWholeArrow && !isInLoopHead)
        context.report({ node, message: 'Give this change a statement of its own.' });
    };
    return { AssignmentExpression: check, UpdateExpression: check };
  },
};

export default {
  meta: { name: 'lather' },
  rules: { layers: layersRule, 'discarded-error': discardedErrorRule, 'hidden-effect': hiddenEffectRule },
};
