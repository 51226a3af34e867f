// Storage on the device. A browser may refuse it, and the page must then still work.

function storage(name) {
  return {
    get(key) {
      try {
        return JSON.parse(window[name].getItem(key));
      } catch {
        return null;
      }
    },
    /** Returns whether the value was kept. Null removes it. */
    set(key, value) {
      try {
        if (value === null) window[name].removeItem(key);
        else window[name].setItem(key, JSON.stringify(value));
        return true;
      } catch {
        return false;
      }
    },
  };
}

export const onDevice = storage("localStorage");
export const inTab = storage("sessionStorage");
