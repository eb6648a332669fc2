//! A run as a script. It only grows, so a copy shares all but the last few lines.

use serde::{Deserialize, Deserializer, Serialize, Serializer};
use std::{
    fmt::{self, Write},
    sync::Arc,
};

const CHUNK_BYTES: usize = 1024;

#[derive(Clone, Debug, Default)]
pub struct Replay {
    chunks: Arc<Vec<Arc<str>>>,
    tail: String,
}

impl Replay {
    pub fn record(&mut self, line: impl fmt::Display) {
        _ = writeln!(self.tail, "{line}");
        if self.tail.len() >= CHUNK_BYTES {
            Arc::make_mut(&mut self.chunks).push(std::mem::take(&mut self.tail).into());
        }
    }

    fn parts(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.chunks.iter().map(|chunk| &**chunk).chain([self.tail.as_str()])
    }

    pub fn lines(&self) -> impl DoubleEndedIterator<Item = &str> {
        self.parts().flat_map(str::lines)
    }
}

impl fmt::Display for Replay {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.parts().try_for_each(|part| f.write_str(part))
    }
}

impl Serialize for Replay {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        serializer.collect_str(self)
    }
}

impl<'de> Deserialize<'de> for Replay {
    fn deserialize<D: Deserializer<'de>>(deserializer: D) -> Result<Replay, D::Error> {
        Ok(Replay { chunks: Arc::new(vec![String::deserialize(deserializer)?.into()]), tail: String::new() })
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_copy_shares_the_text_and_keeps_what_it_had() {
        let mut replay = Replay::default();
        let mut text = String::new();
        for turn in 0..5000 {
            replay.record(format_args!("wait {turn}"));
            text += &format!("wait {turn}\n");
        }
        let copy = replay.clone();
        assert!(Arc::ptr_eq(&copy.chunks, &replay.chunks) && copy.tail.len() < CHUNK_BYTES);
        replay.record("x".repeat(CHUNK_BYTES));
        assert_eq!(copy.to_string(), text);
        assert_eq!(replay.lines().count(), 5001);
        let json = serde_json::to_string(&copy).unwrap();
        assert_eq!(json, serde_json::to_string(&text).unwrap());
        assert_eq!(serde_json::from_str::<Replay>(&json).unwrap().to_string(), text);
    }
}
