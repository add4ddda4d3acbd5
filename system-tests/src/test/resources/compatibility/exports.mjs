// Prints what the TypeScript client in the working folder exports: each name, its members, and how each can be called.
import { createRequire } from "node:module";

const ts = createRequire(`${process.cwd()}/`)("typescript");
const program = ts.createProgram(["src/index.ts"], { strict: true, module: ts.ModuleKind.NodeNext, types: [] });
const checker = program.getTypeChecker();

for (const exported of checker.getExportsOfModule(checker.getSymbolAtLocation(program.getSourceFile("src/index.ts")))) {
  const symbol = exported.flags & ts.SymbolFlags.Alias ? checker.getAliasedSymbol(exported) : exported;
  console.log(exported.name);
  // The fields of the generated types are compared in the OpenAPI documents.
  if (!fileOf(symbol).endsWith("generated/schema.ts")) {
    printCalls(exported.name, checker.getTypeOfSymbol(symbol));
    printMembers(exported.name, checker.getDeclaredTypeOfSymbol(symbol));
  }
}

function printMembers(owner, type) {
  for (const member of (type.isUnion() ? type.types : [type]).flatMap((form) => form.getProperties()).filter(isPublic)) {
    const name = `${owner}.${member.name}`;
    console.log(name);
    if (member.flags & ts.SymbolFlags.Optional) console.log(`${name} may be left out`);
    printCalls(name, checker.getTypeOfSymbol(member));
  }
}

function printCalls(name, type) {
  for (const { parameters } of [...type.getCallSignatures(), ...type.getConstructSignatures()]) {
    const least = parameters.filter((parameter) => !checker.isOptionalParameter(parameter.valueDeclaration)).length;
    for (let count = least; count <= parameters.length; count++) console.log(`${name} with ${count} arguments`);
    parameters.forEach((parameter, index) => {
      const members = checker.getTypeOfSymbol(parameter).getNonNullableType().getProperties().filter(isPublic);
      for (const member of members.filter(isOwnAndRequired)) {
        console.log(`requires ${member.name} in argument ${index + 1} of users of ${name}`);
      }
    });
  }
}

// What a caller writes out. Generated types are compared in the OpenAPI documents.
function isOwnAndRequired(member) {
  const ofAClass = ts.isClassLike(member.declarations[0].parent);
  return !(member.flags & ts.SymbolFlags.Optional) && !ofAClass && !fileOf(member).includes("generated/");
}

function isPublic(member) {
  const declaration = member.declarations?.[0];
  return (
    declaration &&
    !fileOf(member).includes("node_modules") &&
    !member.name.startsWith("#") &&
    !member.name.startsWith("__@") &&
    !(ts.getCombinedModifierFlags(declaration) & ts.ModifierFlags.NonPublicAccessibilityModifier)
  );
}

function fileOf(symbol) {
  return symbol.declarations[0].getSourceFile().fileName;
}
