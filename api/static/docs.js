// Without `validatorUrl: null` the page would send the document's address to a validator on the internet.
SwaggerUIBundle({ url: "openapi.json", dom_id: "#api", validatorUrl: null, deepLinking: true });
