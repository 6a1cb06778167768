#include <algorithm>
#include <bit>

#include <brokerage/sim/brokers/auto/nested_windows.hpp>

namespace brokerage {
namespace {

constexpr Count longest_nested_window = Count{1} << NestedWindows::bands;
constexpr std::size_t longest_block = 64;

std::size_t lowest_bit(std::size_t i) { return i & (~i + 1); }

}  // namespace

NestedWindows::NestedWindows() {
  blocks_.push_back(std::make_unique<Block>());
  index_blocks();
}

int NestedWindows::band_of(Count serial) const {
  const auto age = static_cast<unsigned>(added_ - 1 - serial);
  return static_cast<int>(std::bit_width(age | 1U)) - 1;
}

NestedWindows::Block*& NestedWindows::home_of(Count serial) { return homes_[serial % longest_nested_window]; }

template <class Change>
void NestedWindows::recount(Block& block, const Change& change) {
  change(sizes_);
  change(block.counts);
  for (std::size_t i = block.place + 1, end = tree_.size(); i < end; i += lowest_bit(i)) change(tree_[i]);
}

void NestedWindows::add(double value) {
  if (added_ >= longest_nested_window) {
    forget(added_ - longest_nested_window);
  } else {
    homes_.push_back(nullptr);
  }
  for (int band = 1; band < bands && (Count{1} << band) <= added_; ++band) {  // One value grows into each band.
    recount(*home_of(added_ - (Count{1} << band)), [band](Counts& counts) {
      --counts[band - 1];
      ++counts[band];
    });
  }
  Block& block = *blocks_[std::upper_bound(floors_.begin(), floors_.end(), value) - floors_.begin() - 1];
  const auto is_before = [&](const Entry& entry) { return entry.value <= value; };
  block.entries.insert(std::partition_point(block.entries.begin(), block.entries.end(), is_before), {value, added_});
  home_of(added_++) = &block;
  recount(block, [](Counts& counts) { ++counts[0]; });
  if (block.entries.size() > longest_block) split(block);
}

void NestedWindows::forget(Count serial) {
  Block& block = *home_of(serial);
  std::erase_if(block.entries, [&](const Entry& entry) { return entry.serial == serial; });
  recount(block, [](Counts& counts) { --counts[bands - 1]; });
  if (!block.entries.empty()) return;
  blocks_.erase(blocks_.begin() + static_cast<Count>(block.place));
  blocks_.front()->floor = Block().floor;
  index_blocks();
}

void NestedWindows::split(Block& block) {
  const auto middle = block.entries.begin() + longest_block / 2;
  auto upper = std::make_unique<Block>(Block{middle->value, {middle, block.entries.end()}});
  block.entries.erase(middle, block.entries.end());
  for (const Entry& entry : upper->entries) {
    home_of(entry.serial) = upper.get();
    ++upper->counts[band_of(entry.serial)];
  }
  block.counts -= upper->counts;
  blocks_.insert(blocks_.begin() + static_cast<Count>(block.place) + 1, std::move(upper));
  index_blocks();
}

void NestedWindows::index_blocks() {
  floors_.clear();
  tree_.assign(1, Counts::Zero());
  for (const auto& block : blocks_) {
    block->place = floors_.size();
    floors_.push_back(block->floor);
    tree_.push_back(block->counts);
  }
  for (std::size_t i = 1; i < tree_.size(); ++i) {
    if (const std::size_t parent = i + lowest_bit(i); parent < tree_.size()) tree_[parent] += tree_[i];
  }
}

NestedWindows::Counts NestedWindows::counts_before(const Block& block, std::vector<Entry>::const_iterator end) const {
  Counts counts = Counts::Zero();
  for (auto entry = block.entries.begin(); entry != end; ++entry) ++counts[band_of(entry->serial)];
  for (std::size_t i = block.place; i > 0; i -= lowest_bit(i)) counts += tree_[i];
  return counts;
}

// Equal values are in the order of their coming, and leave in it. So if there is one, the last block that could hold
// it has the newest.
NestedWindows::Sides NestedWindows::sides_of(double value) const {
  const auto cut = [&](const auto& is_before) {
    const Block& block =
        *blocks_[std::partition_point(floors_.begin(), floors_.end(), is_before) - floors_.begin() - 1];
    return std::pair(&block, std::partition_point(block.entries.begin(), block.entries.end(),
                                                  [&](const Entry& entry) { return is_before(entry.value); }));
  };
  const auto [block, end] = cut([&](double other) { return other <= value; });
  const Counts at_most = counts_before(*block, end);
  if (end == block->entries.begin() || std::prev(end)->value != value) return {at_most, at_most, std::nullopt};
  const auto [lower_block, lower_end] = cut([&](double other) { return other < value; });
  return {counts_before(*lower_block, lower_end), at_most, band_of(std::prev(end)->serial)};
}

double NestedWindows::quantile(const Masses& masses, double z) const {
  std::size_t passed = 0;
  for (std::size_t step = std::bit_floor(blocks_.size()); step > 0; step /= 2) {
    if (passed + step >= blocks_.size()) continue;
    if (const double mass = (tree_[passed + step].cast<double>() * masses).sum(); mass < z) {
      z -= mass;
      passed += step;
    }
  }
  for (const Entry& entry : blocks_[passed]->entries) {
    z -= masses[band_of(entry.serial)];
    if (z <= 0) return entry.value;
  }
  return blocks_[passed]->entries.back().value;
}

}  // namespace brokerage
