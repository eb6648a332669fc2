//! What the page gives the game in a browser. The other side is `web/host.js`.

use wasm_bindgen::prelude::*;

#[wasm_bindgen(js_namespace = emberwickHost)]
extern "C" {
    #[wasm_bindgen(catch)]
    pub fn read(name: &str) -> Result<Option<String>, JsValue>;
    #[wasm_bindgen(catch)]
    pub fn write(name: &str, text: &str) -> Result<(), JsValue>;
    #[wasm_bindgen(catch)]
    pub fn remove(name: &str) -> Result<(), JsValue>;
    pub fn cause(error: JsValue) -> String;
    pub fn download(name: &str, text: &str);
    /// Opens the browser's file picker. What is picked arrives as if it had been dropped on the page.
    pub fn pick();
    /// The `seed` of the page's address.
    pub fn seed() -> Option<String>;
    /// A line that a script printed.
    pub fn output(line: &str);
    /// The script that was last received has run to its end.
    pub fn finished();
    pub fn random() -> f64;
    pub fn started();
    pub fn crashed(message: &str, replay: &str);
    /// `wake` is called whenever there is something to [`receive`].
    pub fn listen(wake: &Closure<dyn Fn()>);
    pub fn receive() -> Option<Delivery>;
}

#[wasm_bindgen]
extern "C" {
    pub type Delivery;
    /// "served", "dropped" or "script".
    #[wasm_bindgen(method, getter)]
    pub fn kind(this: &Delivery) -> String;
    /// For a served file, its folder's place in the load order.
    #[wasm_bindgen(method, getter)]
    pub fn root(this: &Delivery) -> u32;
    #[wasm_bindgen(method, getter)]
    pub fn path(this: &Delivery) -> String;
    /// As messages show it.
    #[wasm_bindgen(method, getter)]
    pub fn name(this: &Delivery) -> String;
    /// `None` for a served file that has gone.
    #[wasm_bindgen(method, getter)]
    pub fn bytes(this: &Delivery) -> Option<Vec<u8>>;
}
