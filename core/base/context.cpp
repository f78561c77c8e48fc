#include "core/base/context.hpp"

#include <filesystem>

namespace sensim {
namespace {

void require_other_file(const std::string& output, const std::string& input) {
  std::error_code absent;
  if (std::filesystem::equivalent(output, input, absent)) {
    refuse(file_location(output), "this file is an input, and would be replaced", "Name another for the output.");
  }
}

}  // namespace

FileCache Context::cache() const {
  const std::lock_guard lock(mutex_);
  return cache_.value_or(FileCache{});
}

std::shared_ptr<const std::string> Context::cached(const std::string& key,
                                                   const std::function<std::string()>& read) {
  std::unique_lock lock(mutex_);
  if (const auto found = cache_->find(key); found != cache_->end()) return found->second;
  lock.unlock();
  auto bytes = std::make_shared<const std::string>(read());
  lock.lock();
  return cache_->try_emplace(key, std::move(bytes)).first->second;
}

void Context::note_file_wanted(const std::string& path) {
  if (on_file_wanted) on_file_wanted(path);
  std::error_code absent;
  if (!std::filesystem::is_regular_file(path, absent)) return;
  add_input(std::filesystem::absolute(path, absent).string());
  const std::lock_guard lock(mutex_);
  for (const std::string& output : outputs_) require_other_file(output, path);
}

void Context::add_output(std::string path) {
  refuse_to_replace_input(path);
  const std::lock_guard lock(mutex_);
  outputs_.push_back(std::move(path));
}

void Context::add_input(std::string path) {
  const std::lock_guard lock(mutex_);
  inputs_.insert(std::move(path));
}

std::set<std::string> Context::inputs() const {
  const std::lock_guard lock(mutex_);
  return inputs_;
}

void Context::refuse_to_replace_input(const std::string& path) const {
  for (const std::string& input : inputs()) require_other_file(path, input);
}

}  // namespace sensim
