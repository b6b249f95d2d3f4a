// Small vectors and matrices that stay on the stack in the common dimensions.
#pragma once

#include <boost/container/small_vector.hpp>
#include <type_traits>

#include "kernel/number/interval.hpp"

namespace verisect {

/// A sequence indexed by unknown or by equation.
template <class T, std::size_t inline_size = 6>
class Vector {
 public:
  Vector() = default;
  /// Leaves plain numbers uninitialized.
  explicit Vector(int size) : items_(size, boost::container::default_init) {}
  Vector(int size, const T& value) : items_(size, value) {}
  Vector(std::initializer_list<T> items) : items_(items) {}

  [[nodiscard]] int size() const { return static_cast<int>(items_.size()); }
  [[nodiscard]] bool empty() const { return items_.empty(); }
  T& operator[](int index) { return items_.data()[index]; }
  const T& operator[](int index) const { return items_.data()[index]; }
  [[nodiscard]] T* data() { return items_.data(); }
  [[nodiscard]] const T* data() const { return items_.data(); }
  [[nodiscard]] T* begin() { return data(); }
  [[nodiscard]] T* end() { return data() + size(); }
  [[nodiscard]] const T* begin() const { return data(); }
  [[nodiscard]] const T* end() const { return data() + size(); }
  void push_back(const T& item) { items_.push_back(item); }
  void clear() { items_.clear(); }
  void resize(int size) {
    if (size != this->size()) items_.resize(size, boost::container::default_init);
  }

 private:
  boost::container::small_vector<T, inline_size> items_;
};

template <class T, std::size_t inline_size = std::is_same_v<T, double> ? 36 : 16>
class Matrix {
 public:
  Matrix() = default;
  /// Leaves plain numbers uninitialized.
  Matrix(int rows, int columns) : rows_(rows), columns_(columns), entries_(rows * columns) {}
  Matrix(int rows, int columns, const T& value)
      : rows_(rows), columns_(columns), entries_(rows * columns, value) {}

  [[nodiscard]] int rows() const { return rows_; }
  [[nodiscard]] int columns() const { return columns_; }
  T& operator()(int row, int column) { return entries_[row * columns_ + column]; }
  const T& operator()(int row, int column) const { return entries_[row * columns_ + column]; }
  [[nodiscard]] T* row(int index) { return &(*this)(index, 0); }
  [[nodiscard]] const T* row(int index) const { return &(*this)(index, 0); }
  /// The entries are left over or uninitialized.
  void reshape(int rows, int columns) {
    rows_ = rows;
    columns_ = columns;
    entries_.resize(rows * columns);
  }

 private:
  int rows_ = 0;
  int columns_ = 0;
  Vector<T, inline_size> entries_;
};

using Box = Vector<Interval, 4>;

[[nodiscard]] inline bool contains(const Box& outer, const Box& inner) {
  for (int j = 0; j < outer.size(); ++j) {
    if (!outer[j].contains(inner[j])) return false;
  }
  return true;
}

[[nodiscard]] inline bool meet(const Box& a, const Box& b) {
  for (int j = 0; j < a.size(); ++j) {
    if (!a[j].meets(b[j])) return false;
  }
  return true;
}

[[nodiscard]] inline Box hull(Box a, const Box& b) {
  for (int j = 0; j < a.size(); ++j) a[j] = hull(a[j], b[j]);
  return a;
}

}  // namespace verisect
