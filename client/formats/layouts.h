// The ways in which a matrix can be laid out. Each function throws InputError.
#pragma once

#include <string_view>
#include <vector>

#include "client/formats/cells.h"
#include "client/formats/reader.h"
#include "client/formats/text.h"

namespace certlat::formats {

/// Takes the lines of words that stand above a matrix.
std::vector<std::string_view> take_titles(std::string_view& rest);

/// Takes prompts and names such as "sage: M =", "%1 =" or "Out[3]=".
void take_labels(std::string_view& rest);

/// Whether `rest` starts with a list, a row in brackets or a call such as "matrix(".
bool starts_with_brackets(const Text& text, std::string_view rest);

/// Reads all of `rest`, for which starts_with_brackets() holds.
Grid read_brackets(const Text& text, std::string_view rest, Shape shape);

/// Reads all of `rest` as lines of entries between spaces, tabs, commas or semicolons.
Grid read_delimited(const Text& text, std::string_view rest,
                    const std::vector<std::string_view>& titles);

}  // namespace certlat::formats
