//! A frozen multimap from small integers to values.

/// Values stored side by side by key, in the order in which they were given.
#[derive(Clone, Debug, Default)]
pub struct Grouped<T> {
    starts: Vec<u32>,
    values: Vec<T>,
}

impl<T: Copy + Default> Grouped<T> {
    /// Every key is below `keys`.
    pub fn new(keys: usize, pairs: impl Iterator<Item = (usize, T)> + Clone) -> Self {
        let mut starts = vec![0_u32; keys + 2];
        pairs.clone().for_each(|(key, _)| starts[key + 2] += 1);
        for key in 2..starts.len() {
            starts[key] += starts[key - 1];
        }
        let mut values = vec![T::default(); starts[keys + 1] as usize];
        pairs.for_each(|(key, value)| {
            values[starts[key + 1] as usize] = value;
            starts[key + 1] += 1;
        });
        starts.pop();
        Self { starts, values }
    }

    /// The values from `starts[key]` up to `starts[key + 1]` belong to `key`.
    pub fn from_parts(starts: Vec<u32>, values: Vec<T>) -> Self {
        Self { starts, values }
    }

    #[inline]
    pub fn of(&self, key: usize) -> &[T] {
        &self.values[self.starts[key] as usize..self.starts[key + 1] as usize]
    }

    #[inline]
    pub fn of_range(&self, keys: std::ops::Range<usize>) -> &[T] {
        &self.values[self.starts[keys.start] as usize..self.starts[keys.end] as usize]
    }

    pub fn groups(&self) -> impl DoubleEndedIterator<Item = &[T]> + ExactSizeIterator + Clone {
        (0..self.starts.len().saturating_sub(1)).map(|key| self.of(key))
    }

    pub fn values(&self) -> &[T] {
        &self.values
    }

    pub fn sort_groups_by_key<K: Ord>(&mut self, key: impl Fn(&T) -> K) {
        for ends in self.starts.windows(2).filter(|ends| ends[1] - ends[0] > 1) {
            self.values[ends[0] as usize..ends[1] as usize].sort_by_key(&key);
        }
    }

    pub fn bytes(&self) -> usize {
        size_of_val(&self.starts[..]) + size_of_val(&self.values[..])
    }
}
