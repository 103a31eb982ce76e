// JupyterLab ignores the "alt" in a picture's metadata. This extension hands it to the <img>, with or without a kernel.
// It is loaded as a federated module, which is any object with `init` and `get`, so there is nothing to build.

(() => {
  let shared;

  function plugin({ IRenderMimeRegistry, RenderedImage, imageRendererFactory }) {
    class DescribedImage extends RenderedImage {
      async render(model) {
        await super.render(model);
        const alt = model.metadata[this.mimeType]?.alt ?? model.metadata.alt;
        if (typeof alt === "string") this.node.querySelector("img")?.setAttribute("alt", alt);
      }
    }
    const factory = { ...imageRendererFactory, createRenderer: (options) => new DescribedImage(options) };
    return {
      id: "stad57:alt-text",
      autoStart: true,
      requires: [IRenderMimeRegistry],
      activate: (app, registry) => registry.addFactory(factory),
    };
  }

  (window._JUPYTERLAB ??= {}).stad57 = {
    init(scope) {
      shared = scope;
    },
    async get() {
      const [provided] = Object.values(shared["@jupyterlab/rendermime"]);
      const rendermime = (await provided.get())();
      return () => ({ __esModule: true, default: plugin(rendermime) });
    },
  };
})();
