//! Output under construction. It is bytes, so that small numbers can be written without a branch on their sign.

/// The words, if there are `N` and each has one digit.
#[inline(always)]
pub fn digits<const N: usize>(words: &[i64]) -> Option<&[i64; N]> {
    <&[i64; N]>::try_from(words).ok().filter(|words| words.iter().all(|word| (-9..=9).contains(word)))
}

/// Room for a short line, whose length can stay in a register.
pub struct Line<'a> {
    room: &'a mut [u8],
    end: usize,
}

impl Line<'_> {
    const ROOM: usize = 128;

    #[inline(always)]
    pub fn push(&mut self, text: &[u8]) {
        self.room[self.end..][..text.len()].copy_from_slice(text);
        self.end += text.len();
    }

    /// Numbers of one digit, with commas between them.
    #[inline(always)]
    pub fn push_digits(&mut self, words: &[i64]) {
        for &word in words {
            self.room[self.end] = b'-';
            self.end += usize::from(word < 0);
            self.push(&[b'0' + word.unsigned_abs() as u8, b',']);
        }
        self.end -= 1;
    }
}

#[derive(Default)]
pub struct Buffer(pub Vec<u8>);

impl Buffer {
    pub fn len(&self) -> usize {
        self.0.len()
    }

    #[inline(always)]
    pub fn push(&mut self, text: &str) {
        self.0.extend_from_slice(text.as_bytes());
    }

    #[inline(always)]
    pub fn push_all<const N: usize>(&mut self, texts: [&str; N]) {
        texts.into_iter().for_each(|text| self.push(text));
    }

    #[inline(always)]
    pub fn push_word(&mut self, word: i64) {
        match word {
            -9..=9 => {
                let (digit, end) = (b'0' + word.unsigned_abs() as u8, self.len() + 1 + usize::from(word < 0));
                self.0.extend_from_slice(&[if word < 0 { b'-' } else { digit }, digit]);
                self.0.truncate(end);
            }
            _ => self.push(itoa::Buffer::new().format(word)),
        }
    }

    #[inline(always)]
    pub fn push_line(&mut self, write: impl FnOnce(&mut Line)) {
        let start = self.len();
        self.0.extend_from_slice(&[0; Line::ROOM]);
        let mut line = Line { room: &mut self.0[start..][..Line::ROOM], end: 0 };
        write(&mut line);
        let end = start + line.end;
        self.0.truncate(end);
    }

    #[inline(always)]
    pub fn push_list(&mut self, count: usize, mut push_item: impl FnMut(&mut Self, usize)) {
        self.push("[");
        for index in 0..count {
            if index > 0 {
                self.push(",");
            }
            push_item(self, index);
        }
        self.push("]");
    }

    /// Adds spaces up to this length.
    pub fn pad(&mut self, length: usize) {
        self.0.resize(length.max(self.len()), b' ');
    }

    pub fn into_text(self) -> String {
        String::from_utf8(self.0).unwrap_or_default()
    }
}
