#pragma once

#include <array>
#include <utility>

// The first slots are JavaScript's own commands. Each of the rest wraps one of the library's, and
// asks JavaScript only if the text has several lines, or characters of several code points.
constexpr int kCommandSlots = 136;
constexpr int kSlots = kCommandSlots + 56;

// C callbacks carry no context, so each command slot needs a function of its own.
template <template <int> class Entry, int... kEach>
constexpr auto MakeSlotTable(std::integer_sequence<int, kEach...>) {
  return std::array{&Entry<kEach>::Call...};
}

template <template <int> class Entry>
constexpr auto kSlotTable = MakeSlotTable<Entry>(std::make_integer_sequence<int, kSlots>{});
