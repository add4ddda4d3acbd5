SwaggerUIBundle({
  dom_id: "#reference",
  url: "/openapi.json",
  deepLinking: true,
  filter: true,
  docExpansion: "list",
  defaultModelsExpandDepth: 0,
  // Else it would send the document to a public validator.
  validatorUrl: null,
  // So that "Try it out" works for a user who is signed in to the portal.
  requestInterceptor(request) {
    const token = document.cookie.match(/(?:^|; )csrf-token=([^;]+)/);
    if (token) {
      request.headers["x-csrf-token"] = token[1];
    }
    return request;
  },
});
