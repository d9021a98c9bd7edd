//! Natural numbers in text.

/// The value, saturated, and the length of the digits that start `bytes`.
#[inline]
pub fn leading_number(bytes: &[u8]) -> (u64, usize) {
    // Up to seven digits are read as one word, so that no branch depends on their number.
    if let Some(&chunk) = bytes.first_chunk() {
        let digits = u64::from_le_bytes(chunk) ^ 0x3030_3030_3030_3030;
        let above_nine = digits | digits.wrapping_add(0x7676_7676_7676_7676);
        let len = (above_nine & 0x8080_8080_8080_8080).trailing_zeros() / 8;
        if len < 8 {
            let ones = digits.unbounded_shl(64 - 8 * len);
            let twos = (ones * 10 + (ones >> 8)) & 0x00ff_00ff_00ff_00ff;
            let fours = (twos * 100 + (twos >> 16)) & 0x0000_ffff_0000_ffff;
            let value = (fours & 0xffff) * 10_000 + (fours >> 32);
            return (value, len as usize);
        }
    }
    let digits = bytes.iter().take_while(|byte| byte.is_ascii_digit());
    digits.fold((0, 0), |(value, len): (u64, usize), digit| {
        let shifted = value.saturating_mul(10);
        (shifted.saturating_add(u64::from(digit - b'0')), len + 1)
    })
}

/// The number that starts `bytes` and its length, if it fits 32 bits and prints as it is written.
#[inline]
pub fn leading_plain_number(bytes: &[u8]) -> Option<(u32, usize)> {
    let (value, len) = leading_number(bytes);
    let is_plain = len == 1 || len > 1 && bytes[0] != b'0';
    Some((u32::try_from(value).ok().filter(|_| is_plain)?, len))
}

/// The number that prints as `word`, if it fits 32 bits.
#[inline]
pub fn plain_number(word: &str) -> Option<u32> {
    let (value, len) = leading_plain_number(word.as_bytes())?;
    (len == word.len()).then_some(value)
}
