// Swagger UI's own layout has a second <main>, skips a level of headings, and offers a choice of one server.
function accessibleLayout({ React: { createElement: h }, getComponent }) {
  const part = (name) => h(getComponent(name, true));
  function Layout({ specSelectors }) {
    const status = specSelectors.loadingStatus();
    if (status === "failed") {
      return h("p", { role: "alert" }, "The reference could not be loaded. Reload the page to try again.");
    }
    if (status !== "success" || !specSelectors.isOAS31()) return h("p", { role: "status" }, "Loading…");
    return h(
      "div",
      { className: "swagger-ui" },
      part("SvgAssets"),
      part("errors"),
      part("InfoContainer"),
      h("div", { className: "toolbar" }, h("h2", null, "Operations"), part("AuthorizeBtnContainer")),
      part("FilterContainer"),
      part("operations"),
      part("Models"),
    );
  }
  // Its deep links lie inside buttons, which put the same address in the location bar.
  return { components: { Layout, DeepLink: ({ text }) => h("span", null, text) } };
}

// What its markup lacks for keyboards and screen readers, and no option supplies.
const MISSING = [
  ["h3.opblock-tag, .models > h4", "aria-level", () => 2],
  [".opblock h4", "aria-level", () => 3],
  [".opblock h5", "aria-level", () => 4],
  ["pre.microlight", "tabindex", () => 0],
  [".close-modal", "aria-label", () => "Close"],
  [".opblock textarea", "aria-label", () => "Value"],
  [".parameters :is(input, select)", "aria-label", (field) => field.closest("tr").querySelector("div").textContent],
];

const reference = document.getElementById("reference");
new MutationObserver(() => {
  for (const [selector, attribute, valueFor] of MISSING) {
    for (const element of reference.querySelectorAll(selector)) element.setAttribute(attribute, valueFor(element));
  }
}).observe(reference, { childList: true, subtree: true });

SwaggerUIBundle({
  domNode: reference,
  url: "/openapi.json",
  plugins: [accessibleLayout],
  layout: "Layout",
  deepLinking: true,
  filter: true,
  // Its colours have too little contrast.
  syntaxHighlight: false,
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
