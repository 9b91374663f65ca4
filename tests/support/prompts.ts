/** Runs in the page, before its own scripts. */
function wrapCredentials() {
  const { credentials } = navigator;
  if (!credentials) return;
  const waiting = new Set();
  window.waitingPrompts = waiting;

  const picked = (kind, signal) =>
    new Promise((resolve, reject) => {
      signal.throwIfAborted();
      const request = { kind, resolve };
      waiting.add(request);
      signal.addEventListener("abort", () => waiting.delete(request) && reject(signal.reason));
    });

  for (const kind of ["get", "create"]) {
    const real = credentials[kind].bind(credentials);
    credentials[kind] = async (options) => {
      const conditional = options.mediation === "conditional";
      window.reportPrompt({ kind, conditional, gesture: navigator.userActivation.isActive });
      if (waiting.size > 0) throw new DOMException("A request is already pending.", "OperationError");
      if (conditional) await picked(kind, options.signal);
      // The virtual authenticator has no password manager to make a passkey unasked.
      return real(kind === "create" ? { ...options, mediation: undefined } : options);
    };
  }

  for (const name of ["signalUnknownCredential", "signalAllAcceptedCredentials", "signalCurrentUserDetails"]) {
    const real = PublicKeyCredential[name].bind(PublicKeyCredential);
    PublicKeyCredential[name] = (options) => window.reportSignal({ name, ...options }).then(() => real(options));
  }
}

async function answerWaiting(page, kind) {
  await page.waitForFunction((wanted) => {
    const request = [...window.waitingPrompts].find((waiting) => waiting.kind === wanted);
    request?.resolve();
    return window.waitingPrompts.delete(request);
  }, kind);
}

/**
 * Records each WebAuthn call and signal. It also keeps a conditional request waiting, as a real browser does until
 * someone picks a suggestion: the virtual authenticator alone would answer it at once, ahead of any button.
 */
export async function watchPrompts(context) {
  const calls = [];
  const signals = [];
  await context.exposeFunction("reportPrompt", (call) => void calls.push(call));
  await context.exposeFunction("reportSignal", (signal) => void signals.push(signal));
  await context.addInitScript(wrapCredentials);
  return {
    signals,
    modal: () => calls.filter(({ conditional }) => !conditional),
    conditional: () => calls.filter(({ conditional }) => conditional),
    autofillOffered: (page) => page.waitForFunction(() => window.waitingPrompts.size > 0),
    pickFromAutofill: (page) => answerWaiting(page, "get"),
    allowAutomaticCreation: (page) => answerWaiting(page, "create"),
  };
}
