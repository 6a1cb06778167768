#pragma once

#include <algorithm>
#include <span>
#include <vector>

#include <brokerage/theory/numbers/count.hpp>

namespace brokerage {

/// A multiset of values, as a B+ tree that keeps each distinct value once. Every subtree knows its size and its largest
/// multiplicity, which lets a search for the best value skip nearly all of them.
///
/// New values wait in a node until a search needs them. Those far from the best thus move down in batches.
class SampleTree {
 public:
  /// Consecutive values of the sample.
  struct Span {
    Count below;  ///< How many samples are smaller than all of the span.
    Count size;
    Count most_tied;  ///< No multiplicity within the span is larger. At most `size`.
  };

  [[nodiscard]] Count size() const { return root_.size; }

  void insert(double value) { root_.defer(value); }

  /// Calls visit(value, below, multiplicity) in increasing order, leaving out each span for which worth(span) is false.
  template <class Worth, class Visit>
  void search(const Worth& worth, const Visit& visit) {
    search(root_, 0, worth, visit);
    while (root_.is_full()) grow();
  }

 private:
  struct Entry {
    double value;
    Count multiplicity;
  };

  /// A leaf has entries; any other node has children.
  struct Node {
    double lowest = 0;
    Count size = 0;
    Count most_tied = 0;  ///< Among the values that have reached a leaf.
    Count unsettled = 0;  ///< How many wait here or further down.
    std::vector<double> waiting;
    std::vector<Entry> entries;
    std::vector<Node> children;

    void defer(double value) {
      lowest = size++ == 0 ? value : std::min(lowest, value);
      ++unsettled;
      waiting.push_back(value);
    }

    [[nodiscard]] bool is_full() const { return entries.size() >= leaf_capacity || children.size() >= fan_out; }

    /// Hands the waiting values to the children, or enters them in a leaf.
    void hand_down();

    /// Takes all unsettled values to their leaves, and with them the sorted ones that arrive from above.
    void settle(std::span<const double> arriving = {});

    /// Into a leaf.
    void enter(std::span<const double> sorted);

    /// Splits the full children, and counts anew.
    void tidy();

    /// Replaces a full child by half-full ones, and returns the index of the last.
    std::size_t split_child(std::size_t index);
  };

  static constexpr std::size_t leaf_capacity = 32;
  static constexpr std::size_t fan_out = 8;
  static constexpr Count most_unsettled = 1 << 16;  ///< In a sample with ties, where settling saves memory.

  void grow();

  template <class Worth, class Visit>
  static void search(Node& node, Count below, const Worth& worth, const Visit& visit) {
    const bool changes = node.unsettled > 0;
    if (!node.waiting.empty()) node.hand_down();
    for (const Entry& entry : node.entries) {
      visit(entry.value, below, entry.multiplicity);
      below += entry.multiplicity;
    }
    for (Node& child : node.children) {
      // At worst all unsettled values are ties. If only that makes the span worth a look, it is settled first.
      if (worth(Span{below, child.size, child.most_tied + child.unsettled})) {
        if (child.unsettled > 0 && !worth(Span{below, child.size, child.most_tied})) child.settle();
        if (worth(Span{below, child.size, child.most_tied})) search(child, below, worth, visit);
      }
      if (child.unsettled > most_unsettled && node.most_tied > 1) child.settle();
      below += child.size;
    }
    if (changes) node.tidy();
  }

  Node root_;
};

}  // namespace brokerage
