// Python, off the page's thread. It gets all its files from the page, and fetches nothing itself.

/** @type {{answer: (actions: string) => string, work: () => boolean}} */
let app;

/** @param {Record<string, Blob>} files @param {string[]} saved What `App` takes back. */
async function start(files, saved) {
  /** @param {string} name */
  const load = (name) =>
    import(URL.createObjectURL(new Blob([files[name]], { type: "text/javascript" })));
  const indexURL = `${location.origin}/`;
  // Pyodide asks for its parts by address.
  self.fetch = async (url) => {
    const file = files[String(url).slice(indexURL.length)];
    const headers = { "Content-Type": "application/wasm" };
    return new Response(file, { status: file ? 200 : 404, headers });
  };
  const [{ loadPyodide }, compiled] = await Promise.all(
    ["pyodide.mjs", "pyodide.asm.mjs"].map(load),
  );
  const python = await loadPyodide({ indexURL, createPyodideModule: compiled.default });
  const extractDir = python.runPython("import site; site.getsitepackages()[0]");
  for (const name of ["numpy.tar", "aco.tar"]) {
    python.unpackArchive(await files[name].arrayBuffer(), "tar", { extractDir });
  }
  const tallies = python.FS.readFile(`${extractDir}/tallies.json`, { encoding: "utf8" });
  app = python.pyimport("aco_ui.static_site.pages.app").App(tallies, ...saved);
}

// Each step is a task of its own, so that a request gets in between. A timer would be throttled.
const steps = new MessageChannel();
let isWorking = false;

function workOn() {
  isWorking = true;
  steps.port2.postMessage(null);
}

steps.port1.onmessage = () => {
  isWorking = false;
  try {
    if (app.work()) workOn();
  } catch (error) {
    postMessage({ fault: String(error) });
  }
};

self.onmessage = async ({ data }) => {
  try {
    if (data.files) {
      await start(data.files, data.saved);
      postMessage({ isReady: true });
    } else {
      postMessage({ view: app.answer(data.actions) });
      if (!isWorking) workOn();
    }
  } catch (error) {
    postMessage({ fault: String(error) });
  }
};

export {};
