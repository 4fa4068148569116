//! Many signatures under one prepared key.

use crate::prepared::wave_verifier;
use crate::status::{WAVE_ERR_SIGNATURE, WAVE_OK, status};
use core::ffi::c_int;
use core::ops::Range;
use core::ptr::slice_from_raw_parts;
use wave_ffi::pointer::{input, object, overlap, region};
use wave_ffi::{Result, guarded};
use wave_sign::{BatchItem, Error, VerifyingKey};
use zeroize::{Zeroize, Zeroizing};

/// The arguments of one call of wave_verifier_verify.
#[repr(C)]
pub struct wave_batch_item {
    pub sig: *const u8,
    pub sig_len: usize,
    pub m: *const u8,
    pub m_len: usize,
    pub ctx: *const u8,
    pub ctx_len: usize,
}

/// Sets results[i] to what wave_verifier_verify gives for items[i]. It reads the key once for many items, and so is
/// several times faster than single calls.
///
/// It gives WAVE_OK only if every item does, as when count is 0, and otherwise WAVE_ERR_SIGNATURE. If the call itself
/// fails, as for lack of memory, it gives that code and puts it in every result, unless results is NULL or no array can
/// have so many items. Its memory does not grow with count, unless results shares memory with an input.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn wave_verifier_verify_batch(
    verifier: *const wave_verifier,
    results: *mut c_int,
    items: *const wave_batch_item,
    count: usize,
) -> c_int {
    // A count that passes this is not too large for the results either.
    if count > isize::MAX as usize / size_of::<wave_batch_item>() {
        return status(Err(Error::Length.into()));
    }
    let call = Call { results, items, count };
    if let Err(failure) = region(results.cast(), count * size_of::<c_int>()) {
        return status(Err(failure));
    }
    // SAFETY: the C caller vouches for the arguments.
    match guarded(|| unsafe { call.verify(&object(verifier)?.0) }) {
        Ok(true) => WAVE_OK,
        Ok(false) => WAVE_ERR_SIGNATURE,
        Err(failure) => {
            let code = status(Err(failure));
            // SAFETY: the C caller vouches for `count` results, and no input is read any more.
            (0..count).for_each(|i| unsafe { results.add(i).write_unaligned(code) });
            code
        }
    }
}

/// The items whose results are held back, and then written together.
const STEP: usize = 1024;

struct Call {
    results: *mut c_int,
    items: *const wave_batch_item,
    count: usize,
}

impl Call {
    /// Writes the results, and says whether all items are valid.
    ///
    /// # Safety
    /// The pointers are as wave.h requires, and `results` is not NULL unless the count is 0.
    unsafe fn verify(&self, key: &VerifyingKey) -> Result<bool> {
        region(self.items.cast_mut().cast(), self.count * size_of::<wave_batch_item>())?;
        // A result that shares memory with an input must wait until every item has been read.
        // SAFETY: the items are not NULL, and the caller vouches for them.
        let step = if (0..self.count).any(|i| unsafe { self.overwrites(i) }) { self.count } else { STEP };

        let mut all_are_valid = true;
        let mut first = 0;
        while first < self.count {
            let end = self.count.min(first + step);
            // SAFETY: as above, and no result that has been written is an input of these items.
            let codes = unsafe { self.codes(key, first..end) }?;
            for (i, &code) in (first..).zip(codes.iter()) {
                // SAFETY: i is below the count, and no slice of an input is in use.
                unsafe { self.results.add(i).write_unaligned(code) };
                all_are_valid &= code == WAVE_OK;
            }
            first = end;
        }
        Ok(all_are_valid)
    }

    /// # Safety
    /// As [`Call::item`], for each index.
    unsafe fn codes(&self, key: &VerifyingKey, indices: Range<usize>) -> Result<Zeroizing<Vec<c_int>>> {
        let mut codes = Zeroizing::new(Vec::new());
        codes.try_reserve_exact(indices.len()).map_err(|_| Error::Memory)?;
        // An item with a bad pointer has its code at once. The key gets an empty item in its place.
        let items = indices.map(|i| {
            // SAFETY: passed on to the caller.
            let item = unsafe { self.item(i) };
            codes.push(status(item.map(drop)));
            item.unwrap_or_default()
        });
        let mut verdicts = key.verify_batch(items)?;
        for (code, verdict) in codes.iter_mut().zip(verdicts.drain(..)) {
            if *code == WAVE_OK {
                *code = status(verdict.map_err(Into::into));
            }
        }
        // The library frees nothing but zeros.
        verdicts.spare_capacity_mut().zeroize();
        Ok(codes)
    }

    /// # Safety
    /// There is an item i, whose pointers are as [`input`] requires.
    unsafe fn item<'a>(&self, i: usize) -> Result<BatchItem<'a>> {
        // SAFETY: passed on to the caller. The order of the checks is that of wave_verifier_verify.
        unsafe {
            let wave_batch_item { sig, sig_len, m, m_len, ctx, ctx_len } = self.items.add(i).read_unaligned();
            Ok(BatchItem {
                message: input(m, m_len)?,
                context: input(ctx, ctx_len)?,
                signature: input(sig, sig_len)?,
            })
        }
    }

    /// Whether the results share memory with item i, or with what it points to.
    ///
    /// # Safety
    /// As [`Call::item`].
    unsafe fn overwrites(&self, i: usize) -> bool {
        let results = slice_from_raw_parts(self.results.cast(), self.count * size_of::<c_int>());
        let item = slice_from_raw_parts(self.items.wrapping_add(i).cast(), size_of::<wave_batch_item>());
        // SAFETY: passed on to the caller.
        let BatchItem { signature, message, context } = unsafe { self.item(i) }.unwrap_or_default();
        [item, signature, message, context].into_iter().any(|bytes| overlap(results, bytes))
    }
}
