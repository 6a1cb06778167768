#pragma once

#include <cstdint>

#include <sys/mman.h>

namespace brokerage {

/// Reserves room in a vector or string, on huge pages if it is large and the system has them. On arrays of millions of
/// values, page faults would otherwise take a third of the time.
template <class Container>
void reserve_on_huge_pages(Container& container, std::size_t size) {
  container.reserve(size);
#ifdef MADV_HUGEPAGE
  constexpr std::size_t page = 2 << 20;
  auto* start = reinterpret_cast<char*>(container.data());
  const std::size_t offset = page - reinterpret_cast<std::uintptr_t>(start) % page;
  const std::size_t bytes = size * sizeof(typename Container::value_type);
  if (bytes > 4 * page) ::madvise(start + offset, (bytes - offset) / page * page, MADV_HUGEPAGE);
#endif
}

}  // namespace brokerage
