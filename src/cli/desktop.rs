pub fn open(_: Vec<crate::content::Root>, _: Option<crate::seen::Seed>, _: Option<std::path::PathBuf>) -> Result<(), super::arguments::Failure> { Ok(()) }
