#include <iterator>

#include <boost/sort/pdqsort/pdqsort.hpp>

#include <brokerage/sim/brokers/fepsi/sample_tree.hpp>

namespace brokerage {
namespace {

/// The part-th of `parts` nearly equal parts.
template <class T>
std::vector<T> take_part(std::vector<T>& items, Count part, Count parts) {
  const auto cut = [&](Count at) { return std::make_move_iterator(items.begin() + std::ssize(items) * at / parts); };
  return {cut(part), cut(part + 1)};
}

}  // namespace

void SampleTree::grow() {
  Node root;
  root.children.push_back(std::move(root_));
  root.tidy();
  root_ = std::move(root);
}

void SampleTree::Node::hand_down() {
  if (children.empty()) return settle();
  for (const double value : waiting) {
    std::size_t child = 0;
    for (std::size_t i = 1; i < children.size(); ++i) child += static_cast<std::size_t>(children[i].lowest <= value);
    children[child].defer(value);
  }
  waiting.clear();
}

void SampleTree::Node::settle(std::span<const double> arriving) {
  if (!waiting.empty()) {
    waiting.insert(waiting.end(), arriving.begin(), arriving.end());
    boost::sort::pdqsort(waiting.begin(), waiting.end());
    arriving = waiting;
  }
  if (children.empty()) enter(arriving);
  for (std::size_t i = 0; i < children.size(); ++i) {
    const auto belongs = [&](double value) { return i + 1 == children.size() || value < children[i + 1].lowest; };
    const std::size_t count = std::find_if_not(arriving.begin(), arriving.end(), belongs) - arriving.begin();
    if (count > 0 || children[i].unsettled > 0) children[i].settle(arriving.first(count));
    arriving = arriving.subspan(count);
  }
  waiting.clear();
  tidy();
}

// Merges from the back, and then closes the gap that ties have left.
void SampleTree::Node::enter(std::span<const double> sorted) {
  const Count old_size = std::ssize(entries);
  entries.resize(entries.size() + sorted.size());
  auto unmoved = entries.begin() + old_size;
  auto merged = entries.end();
  for (std::size_t left = sorted.size(); left > 0; --left) {
    const double value = sorted[left - 1];
    while (unmoved != entries.begin() && std::prev(unmoved)->value >= value) *--merged = *--unmoved;
    if (merged == entries.end() || merged->value != value) *--merged = {value, 0};
    ++merged->multiplicity;
  }
  entries.erase(unmoved, merged);
}

std::size_t SampleTree::Node::split_child(std::size_t index) {
  Node full = std::move(children[index]);
  std::vector<Node> parts(2 * full.entries.size() / leaf_capacity + 2 * full.children.size() / fan_out);
  for (Count i = 0; i < std::ssize(parts); ++i) {
    parts[i].entries = take_part(full.entries, i, std::ssize(parts));
    parts[i].children = take_part(full.children, i, std::ssize(parts));
    parts[i].tidy();
  }
  children.insert(children.erase(children.begin() + static_cast<Count>(index)), std::make_move_iterator(parts.begin()),
                  std::make_move_iterator(parts.end()));
  return index + parts.size() - 1;
}

void SampleTree::Node::tidy() {
  for (std::size_t i = 0; i < children.size(); ++i) {
    if (children[i].is_full()) i = split_child(i);
  }
  Count all = 0;
  Count most = 0;
  Count still_waiting = 0;
  for (const Entry& entry : entries) {
    all += entry.multiplicity;
    most = std::max(most, entry.multiplicity);
  }
  for (const Node& child : children) {
    all += child.size;
    most = std::max(most, child.most_tied);
    still_waiting += child.unsettled;
  }
  lowest = children.empty() ? entries.front().value : children.front().lowest;
  size = all;
  most_tied = most;
  unsettled = still_waiting;
}

}  // namespace brokerage
