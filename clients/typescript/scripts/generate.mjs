// Writes src/generated from the committed OpenAPI documents: the types, and a method for each operation.
import { mkdir, readFile, writeFile } from "node:fs/promises";
import openapiTS, { astToString } from "openapi-typescript";

const DOCUMENTS = [
  "auth-gateway/src/main/resources/docs/openapi.json",
  "social-service/src/main/resources/META-INF/resources/openapi.json",
];
const PAYLOADS = "common/src/main/resources/payloads.json";
const JSON_TYPE = "application/json";
const generated = new URL("../src/generated/", import.meta.url);

const document = merge(await Promise.all(DOCUMENTS.map(read)));
const operations = Object.entries(document.paths)
  .flatMap(([path, methods]) => Object.entries(methods).map(([method, operation]) => ({ path, method, ...operation })))
  .filter(isForPrograms);
const types = await openapiTS(document, {
  rootTypes: true,
  rootTypesNoSchemaPrefix: true,
  defaultNonNullable: false,
  emptyObjectsUnknown: true,
});

await mkdir(generated, { recursive: true });
await writeFile(new URL("schema.ts", generated), astToString(types));
await writeFile(
  new URL("operations.ts", generated),
  `import { type Listing, listing } from "../listing.js";
import type { Answer, Body, Item, Options } from "../shapes.js";
import { type Bytes, segment, type Transport } from "../transport.js";
${classOf("NativeOperations", (path) => !path.startsWith("/protocol/"))}
${classOf("ProtocolOperations", (path) => path.startsWith("/protocol/"))}`,
);
await writeFile(new URL("events.ts", generated), await eventTypes(await read(PAYLOADS)));

/**
 * The data of each built-in type of event, by the type's name.
 * @param {{ schema: any, examples: object }[]} payloads
 */
async function eventTypes(payloads) {
  const schemas = Object.fromEntries(
    payloads.flatMap(({ schema, examples }) => Object.keys(examples).map((type) => [type, schema])),
  );
  const { openapi, info } = document;
  return astToString(await openapiTS({ openapi, info, components: { schemas } }, { emptyObjectsUnknown: true }));
}

/** @param {string} file */
async function read(file) {
  return JSON.parse(await readFile(new URL(`../../../${file}`, import.meta.url), "utf8"));
}

/** @param {any[]} documents */
function merge([whole, ...parts]) {
  for (const part of parts) {
    Object.assign(whole.paths, part.paths);
    for (const [kind, components] of Object.entries(part.components)) {
      whole.components[kind] = { ...components, ...whole.components[kind] };
    }
  }
  return whole;
}

/**
 * Redirects are for browsers, and the OAuth forms for OAuth libraries.
 * @param {any} operation
 */
function isForPrograms({ responses, requestBody }) {
  return !responses[302] && !requestBody?.content["application/x-www-form-urlencoded"];
}

/**
 * @param {string} name
 * @param {(path: string) => boolean} serves
 */
function classOf(name, serves) {
  const methods = operations.filter(({ path }) => serves(path)).map(methodOf);
  return `\nexport class ${name} {\n  constructor(protected readonly transport: Transport) {}\n${methods.join("")}}`;
}

/**
 * Its arguments are the path's parameters, then the body, then the query.
 * @param {any} operation
 */
function methodOf(operation) {
  const { path, method, operationId, requestBody, responses } = operation;
  const id = `"${operationId}"`;
  const answers = Object.entries(responses).find(([status]) => /^2|default/.test(status))?.[1].content;
  const sendsBytes = requestBody && !requestBody.content[JSON_TYPE];
  const getsBytes = answers && !answers[JSON_TYPE];
  const rows = rowsOf(operation, answers?.[JSON_TYPE]?.schema);

  const parameters = [
    ...placeholdersIn(path).map((name) => `${name}: string`),
    requestBody && `body${requestBody.required ? "" : "?"}: ${sendsBytes ? "Bytes" : `Body<${id}>`}`,
    `options?: Options<${id}>`,
  ];
  const call = [
    `method: "${method.toUpperCase()}"`,
    `path: \`${path.replaceAll(/{(\w+)}/g, "$${segment($1)}")}\``,
    requestBody && (sendsBytes ? "bytes: body" : "json: body"),
    "options",
  ];
  const send = `this.transport.${getsBytes ? "blob" : "json"}({ ${call.filter(Boolean).join(", ")} })`;
  const [type, result] = rows
    ? [`Listing<Answer<${id}>, Item<${id}, "${rows}">>`, `listing("${rows}", options, (options) => ${send})`]
    : [`Promise<${getsBytes ? "Blob" : `Answer<${id}>`}>`, send];
  return `
${commentOf(operation)}
  ${rows ? "" : "async "}${operationId}(${parameters.filter(Boolean).join(", ")}): ${type} {
    return ${result};
  }
`;
}

/** @param {string} path */
function placeholdersIn(path) {
  return [...path.matchAll(/{(\w+)}/g)].map(([, name = ""]) => name);
}

/**
 * The fields of the body and the query are described on their types, so only the path's parameters are here.
 * @param {any} operation
 */
function commentOf({ path, summary, description, parameters }) {
  const meaningOf = (/** @type {string} */ name) =>
    parameters.find((/** @type {any} */ given) => given.in === "path" && given.name === name).description ?? "";
  const lines = [
    `${summary}.`,
    ...(description ? ["", description] : []),
    ...placeholdersIn(path).map((name) => `@param ${name} ${meaningOf(name)}`),
  ];
  return ["  /**", ...lines.map((line) => `   * ${line.replaceAll("*/", "* /")}`.trimEnd()), "   */"].join("\n");
}

/**
 * The field that holds the rows, if the operation is paged.
 * @param {any} operation
 * @param {any} answer
 */
function rowsOf({ parameters = [] }, answer) {
  const fields = document.components.schemas[answer?.$ref?.split("/").pop()]?.properties ?? {};
  const paged = "cursor" in fields && parameters.some((/** @type {any} */ { name }) => name === "cursor");
  return paged ? Object.keys(fields).find((name) => fields[name].type === "array") : undefined;
}
