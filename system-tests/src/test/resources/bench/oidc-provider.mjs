import Provider from "oidc-provider";

const [port, id, secret] = process.argv.slice(2);

new Provider(`http://127.0.0.1:${port}`, {
  clients: [
    { client_id: id, client_secret: secret, grant_types: ["client_credentials"], response_types: [], redirect_uris: [] },
  ],
  features: {
    clientCredentials: { enabled: true },
    introspection: { enabled: true, allowedPolicy: () => true },
    devInteractions: { enabled: false },
  },
  ttl: { ClientCredentials: 86_400 },
}).listen(Number(port), "127.0.0.1");
