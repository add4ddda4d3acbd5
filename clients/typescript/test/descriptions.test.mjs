// What an editor shows for the client is what the OpenAPI document says.
import assert from "node:assert/strict";
import { readFile } from "node:fs/promises";
import { test } from "node:test";

/** @param {string} file */
const read = (file) => readFile(new URL(file, import.meta.url), "utf8");

const documents = [
  JSON.parse(await read("../../../auth-gateway/src/main/resources/docs/openapi.json")),
  JSON.parse(await read("../../../social-service/src/main/resources/META-INF/resources/openapi.json")),
];

test("each field's description is the doc comment of that field", async () => {
  const types = await read("../dist/generated/schema.d.ts");
  const comments = [...types.matchAll(/@description (.*?)(?: \*\/|\n[\s\S]*?\*\/)\s+(?:readonly )?(\w+)\??:/g)];
  const commented = new Set(comments.map(([, description, name]) => `${name}: ${description}`));
  const described = documents
    .flatMap((document) => Object.values(document.components.schemas))
    .flatMap((schema) => Object.entries(schema.properties ?? {}))
    .filter(([, field]) => field.description)
    .map(([name, field]) => `${name}: ${field.description}`);

  assert.notEqual(described.length, 0);
  assert.deepEqual(
    described.filter((field) => !commented.has(field)),
    [],
  );
});

test("a method's doc comment has its description and its path's parameters", async () => {
  const methods = await read("../dist/generated/operations.d.ts");
  const { description, parameters } = documents[0].paths["/api/v1/webhooks/{id}"].delete;
  const comment = methods.split(" deleteWebhook(")[0]?.split("/**").pop() ?? "";

  assert.ok(comment.includes(description), comment);
  assert.ok(comment.includes(`@param id ${parameters[0].description}`), comment);
});
