//! tarec as WebAssembly. The page's worker writes a question in JSON where [`reserve`] says, calls
//! [`ask`], and reads the answer at [`message`]. `page/protocol.ts` has the types of both.
//!
//! Three functions need no generated glue, so the build takes nothing but the Rust target.

mod session;

use std::cell::RefCell;

use session::Session;

thread_local! {
    /// The question, and then its answer.
    static MESSAGE: RefCell<Vec<u8>> = RefCell::default();
    static SESSION: RefCell<Session> = RefCell::default();
}

/// Makes room for a question of so many bytes.
#[unsafe(no_mangle)]
pub extern "C" fn reserve(bytes: usize) -> *mut u8 {
    MESSAGE.set(vec![0; bytes]);
    message()
}

/// Replaces the question by its answer, and gives that one's length.
#[unsafe(no_mangle)]
pub extern "C" fn ask() -> usize {
    let question = serde_json::from_slice(&MESSAGE.take()).expect("the page sends JSON");
    let answer = SESSION.with_borrow_mut(|session| session.answer(&question)).to_string();
    let length = answer.len();
    MESSAGE.set(answer.into_bytes());
    length
}

/// Where the message is.
#[unsafe(no_mangle)]
pub extern "C" fn message() -> *mut u8 {
    MESSAGE.with_borrow_mut(|message| message.as_mut_ptr())
}
