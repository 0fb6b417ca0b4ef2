// Prints record values, one in base64 on each line of a file, as JSON lines.
// Usage: node decode.js REGISTRY_URL TOPIC FILE
const { readFileSync } = require("node:fs");
const { AvroDeserializer, SchemaRegistryClient, SerdeType } = require("@confluentinc/schemaregistry");

async function main(registryUrl, topic, file) {
  const registry = new SchemaRegistryClient({ baseURLs: [registryUrl] });
  const deserializer = new AvroDeserializer(registry, SerdeType.VALUE, {});
  for (const line of readFileSync(file, "ascii").split("\n").filter(Boolean)) {
    console.log(JSON.stringify(await deserializer.deserialize(topic, Buffer.from(line, "base64"))));
  }
}

main(...process.argv.slice(2));
