//! The syntax of DXF: groups of two lines, a code and a value.

use std::fmt::{self, Display};
use std::io::{self, Write};

use glam::{DVec2, DVec3};

/// Some instruments know no other end of a line.
const LINE_END: &[u8] = b"\r\n";

/// A smaller number is what rounding leaves of 0, and would print as a long row of zeros.
const NEGLIGIBLE: f64 = 1e-12;

/// The codes of a point's y and z are each this much above the one before.
const NEXT_AXIS: u16 = 10;

/// The number by which one object of a file refers to another.
#[derive(Clone, Copy)]
pub(super) struct DxfHandle(pub(super) usize);

impl Display for DxfHandle {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        write!(f, "{:X}", self.0)
    }
}

/// Prints groups, and gives out handles. After a failure it prints nothing, and [`Self::status`]
/// has the cause.
pub(super) struct GroupWriter<'o> {
    out: &'o mut dyn Write,
    failure: Option<io::Error>,
    next_handle: DxfHandle,
}

impl<'o> GroupWriter<'o> {
    pub(super) fn new(out: &'o mut dyn Write, first_handle: DxfHandle) -> Self {
        Self {
            out,
            failure: None,
            next_handle: first_handle,
        }
    }

    pub(super) fn status(&mut self) -> io::Result<()> {
        self.failure.take().map_or(Ok(()), Err)
    }

    pub(super) fn new_handle(&mut self) -> DxfHandle {
        let handle = self.next_handle;
        self.next_handle.0 += 1;
        handle
    }

    fn group(
        &mut self,
        code: u16,
        value: impl FnOnce(&mut dyn Write) -> io::Result<()>,
    ) -> &mut Self {
        if self.failure.is_none() {
            let out = &mut *self.out;
            let written = write!(out, "{code:>3}")
                .and_then(|()| out.write_all(LINE_END))
                .and_then(|()| value(out))
                .and_then(|()| out.write_all(LINE_END));
            self.failure = written.err();
        }
        self
    }

    /// A word of DXF's own, an integer or a handle.
    pub(super) fn put(&mut self, code: u16, value: impl Display) -> &mut Self {
        self.group(code, |out| write!(out, "{value}"))
    }

    /// Groups whose values never change.
    pub(super) fn fixed(&mut self, groups: &[(u16, &str)]) -> &mut Self {
        for &(code, value) in groups {
            self.put(code, value);
        }
        self
    }

    /// Text that has been encoded.
    pub(super) fn bytes(&mut self, code: u16, value: &[u8]) -> &mut Self {
        self.group(code, |out| out.write_all(value))
    }

    /// A number with every digit, a decimal point and no exponent.
    pub(super) fn real(&mut self, code: u16, value: f64) -> &mut Self {
        let value = if value.abs() < NEGLIGIBLE { 0.0 } else { value };
        let point = if value.fract() == 0.0 { ".0" } else { "" };
        self.put(code, format_args!("{value}{point}"))
    }

    /// An angle in radians, as degrees from 0 to 360.
    pub(super) fn angle(&mut self, code: u16, radians: f64) -> &mut Self {
        self.real(code, radians.to_degrees().rem_euclid(360.0))
    }

    pub(super) fn xy(&mut self, code: u16, point: DVec2) -> &mut Self {
        self.real(code, point.x).real(code + NEXT_AXIS, point.y)
    }

    pub(super) fn xyz(&mut self, code: u16, point: DVec3) -> &mut Self {
        self.xy(code, point.truncate())
            .real(code + 2 * NEXT_AXIS, point.z)
    }

    pub(super) fn begin_section(&mut self, name: &str) -> &mut Self {
        self.put(0, "SECTION").put(2, name)
    }

    pub(super) fn end_section(&mut self) {
        self.put(0, "ENDSEC");
    }
}
