#pragma once

#include <stdexcept>
#include <string>

// Reaches JavaScript as an Error with this `code`. Never thrown across a library's C frames.
struct CodedError : std::runtime_error {
  CodedError(const char* code, const std::string& message)
      : std::runtime_error(message), code(code) {}
  const char* code;
};
