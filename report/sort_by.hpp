#pragma once

#include <algorithm>
#include <type_traits>
#include <utility>
#include <vector>

namespace sensim {

/// Sorts by ascending `key(item)`, stably, and computes each key once. It avoids `std::stable_sort`, whose
/// libstdc++ 12 version Clang rejects as deprecated.
template <class Item, class Key>
void sort_by(std::vector<Item>& items, const Key& key) {
  std::vector<std::pair<std::invoke_result_t<Key, const Item&>, std::size_t>> order;
  order.reserve(items.size());
  for (const Item& item : items) order.emplace_back(key(item), order.size());
  std::ranges::sort(order);
  std::vector<Item> sorted;
  sorted.reserve(items.size());
  for (const auto& entry : order) sorted.push_back(std::move(items[entry.second]));
  items = std::move(sorted);
}

}  // namespace sensim
