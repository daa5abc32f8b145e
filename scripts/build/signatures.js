// A kernel's calls are declared by hand where they are used, and WebAssembly takes any arguments without a word.
import ts from 'typescript';

/** Every way in which a `Kernel<Calls>` of the program differs from the declarations of its kernel. */
export function signatureFaults(program, declarationsOf) {
  const checker = program.getTypeChecker();
  const faults = [];

  function check(kernel, calls, file) {
    const declarations = declarationsOf(kernel);
    if (declarations === undefined) return faults.push(`${file}: there is no kernel ${kernel}`);
    const exported = exportsIn(declarations);
    for (const call of calls.getProperties()) {
      const [signature] = checker.getTypeOfSymbol(call).getCallSignatures();
      const real = exported.get(call.name);
      const fault = real ? signature && difference(describe(signature), real) : 'is not exported';
      if (fault) faults.push(`${file}: ${call.name} of the kernel ${kernel} ${fault}`);
    }
  }

  function describe(signature) {
    const passedAs = (type) => wasmType(checker.typeToString(checker.getBaseTypeOfLiteralType(type)));
    const parameters = signature.parameters.map((parameter) => ({
      name: parameter.name,
      type: passedAs(checker.getTypeOfSymbol(parameter)),
    }));
    return { parameters, result: passedAs(signature.getReturnType()) };
  }

  function visit(node) {
    const name = (ts.isNewExpression(node) || ts.isCallExpression(node)) && node.arguments?.[0];
    if (name && ts.isStringLiteralLike(name)) {
      const type = checker.getTypeAtLocation(node);
      if (type.symbol?.name === 'Kernel') {
        check(name.text, checker.getTypeArguments(type)[0], node.getSourceFile().fileName);
      }
    }
    ts.forEachChild(node, visit);
  }

  for (const file of program.getSourceFiles()) {
    if (!file.isDeclarationFile && file.text.includes('Kernel')) visit(file);
  }
  return faults;
}

/** A boolean crosses as a number. */
const wasmType = (type) => (type === 'bigint' || type === 'void' ? type : 'number');

function exportsIn(declarations) {
  const exported = new Map();
  const visit = (node) => {
    if (ts.isVariableDeclaration(node)) exported.set(node.name.text, { parameters: [] });
    if (!ts.isFunctionDeclaration(node)) return void ts.forEachChild(node, visit);
    const parameters = node.parameters.map(({ name, type }) => ({
      name: name.text,
      type: wasmType(type.getText()),
    }));
    exported.set(node.name.text, { parameters, result: wasmType(node.type.getText()) });
  };
  visit(ts.createSourceFile('kernel.d.ts', declarations, ts.ScriptTarget.Latest, true));
  return exported;
}

function difference(declared, real) {
  const names = real.parameters.map(({ name }) => name);
  // Nearly all are numbers, so only their names can show that two have changed places.
  const fits = ({ name, type }, at) =>
    type === real.parameters[at].type && (name === names[at] || !names.includes(name));
  if (declared.parameters.length !== names.length || !declared.parameters.every(fits)) {
    return `takes (${real.parameters.map(({ name, type }) => `${name}: ${type}`).join(', ')})`;
  }
  if (declared.result !== 'void' && declared.result !== real.result) return `returns ${real.result}`;
}
