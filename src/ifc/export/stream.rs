//! A new file, written as its instances come.

use std::io::Write;

use super::shared_sets::SetInstances;
use super::store::Store;
use crate::error::{Error, Result};
use crate::instance_id::InstanceId;
use crate::schema::{Edition, EntityType};
use crate::step::{Header, Value, write_footer, write_header, write_instance};

/// Bytes that are gathered before they are handed on.
const BATCH: usize = 1 << 18;

/// A [`Store`] that numbers instances from 1 and keeps none of them.
pub(super) struct Stream<'a> {
    out: &'a mut dyn Write,
    text: Vec<u8>,
    count: u64,
    set_instances: Option<SetInstances>,
}

impl<'a> Stream<'a> {
    pub(super) fn new(out: &'a mut dyn Write, header: &Header) -> Self {
        let mut text = Vec::new();
        write_header(&mut text, header);
        Self {
            out,
            text,
            count: 0,
            set_instances: None,
        }
    }

    /// Has equal property sets written only once from here on.
    pub(super) fn share_sets(&mut self) {
        self.set_instances = Some(SetInstances::default());
    }

    pub(super) fn finish(mut self) -> Result<()> {
        write_footer(&mut self.text);
        self.flush()
    }

    fn flush(&mut self) -> Result<()> {
        self.out
            .write_all(&self.text)
            .map_err(|cause| Error::io("write the output", &cause))?;
        self.text.clear();
        Ok(())
    }
}

impl Store for Stream<'_> {
    fn edition(&self) -> Edition {
        Edition::Add2
    }

    fn set_instances(&mut self) -> Option<&mut SetInstances> {
        self.set_instances.as_mut()
    }

    fn add_values(
        &mut self,
        entity: &'static EntityType,
        values: Vec<Value<'static>>,
    ) -> Result<InstanceId> {
        self.count += 1;
        let id = InstanceId::new(self.count);
        write_instance(&mut self.text, id, entity.upper_name(), &values);
        if self.text.len() > BATCH {
            self.flush()?;
        }
        Ok(id)
    }
}
