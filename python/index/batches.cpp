#include "index/batches.hpp"

#include "frame/gil.hpp"
#include "sennit/error.hpp"

namespace sennit::python {
namespace {

template <class Structure>
Structure& structure_in(nb::handle capsule, const char* name) {
  auto* structure = static_cast<Structure*>(PyCapsule_GetPointer(capsule.ptr(), name));
  if (structure == nullptr) nb::raise_python_error();
  if (structure->release == nullptr) throw ArgumentError("the Arrow column has already been consumed");
  return *structure;
}

/// A copy that owns nothing.
template <class Structure>
Structure view_of(Structure structure) {
  structure.release = [](Structure* view) { view->release = nullptr; };
  return structure;
}

bool has_null_at(const ArrowArray& array, std::size_t row) {
  const auto* validity = static_cast<const std::uint8_t*>(array.buffers[0]);
  const std::size_t at = array.offset + row;
  return array.null_count != 0 && validity != nullptr && (validity[at / 8] >> at % 8 & 1) == 0;
}

}  // namespace

DocumentBatch::DocumentBatch(const ArrowSchema& schema, const ArrowArray& array, const char* name)
    : array_(view_of(array)) {
  ArrowSchema type = view_of(schema);
  if (std::string_view(schema.format) == "+s" && schema.n_children == 1 && array.null_count == 0) {
    type = view_of(*schema.children[0]);
    array_ = view_of(*array.children[0]);
    array_.offset += array.offset;
    array_.length = array.length;
  }
  const std::string format = type.format;
  if (format != "+l" && format != "+L" && !format.starts_with("+w:")) {
    ArrowArray rows = array_;
    nb::object capsules =
        nb::make_tuple(nb::capsule(&type, "arrow_schema"), nb::capsule(&rows, "arrow_array"));
    const nb::object offer = nb::module_::import_("types").attr("SimpleNamespace")(
        "__arrow_c_array__"_a = nb::cpp_function([&capsules] { return capsules; }));
    texts_.emplace(offer, name);
    return;
  }
  offset_width_ = format == "+l" ? 4 : format == "+L" ? 8 : 0;
  if (offset_width_ == 0) fixed_size_ = std::stoul(format.substr(3));
  const ArrowSchema& id_type = *type.children[0];
  const std::size_t code =
      id_type.format[1] == '\0' ? std::string_view("csilCSILn").find(id_type.format[0]) : format.npos;
  if (code == format.npos || id_type.dictionary != nullptr) {
    throw nb::type_error((name + std::string(" holds lists of Arrow format '") + id_type.format +
                          "', not of integer token ids")
                             .c_str());
  }
  // Lists that are all empty may have no type of id.
  const bool has_ids = id_type.format[0] != 'n';
  ids_.data = has_ids ? static_cast<const char*>(array_.children[0]->buffers[1]) : nullptr;
  ids_.width = has_ids ? 1 << code % 4 : 4;
  ids_.is_signed = code < 4;
}

std::string_view DocumentBatch::text(std::size_t row) const {
  Units units;
  if (texts_) texts_->read(row, {&units, 1});
  return units.raw();
}

Tokens DocumentBatch::tokens(std::size_t row) const {
  const auto offset = [this](std::size_t at) -> std::size_t {
    if (offset_width_ == 0) return at * fixed_size_;
    return offset_width_ == 4 ? static_cast<const std::int32_t*>(array_.buffers[1])[at]
                              : static_cast<const std::int64_t*>(array_.buffers[1])[at];
  };
  const std::size_t start = offset(array_.offset + row);
  const std::size_t end = offset(array_.offset + row + 1);
  if (start == end || has_null_at(array_, row)) return Tokens(ids_.sequence());
  const ArrowArray& ids = *array_.children[0];
  for (std::size_t at = start; at < end && (ids.null_count != 0 || ids_.data == nullptr); ++at) {
    if (ids_.data == nullptr || has_null_at(ids, at)) throw ArgumentError("a list of token ids holds a null");
  }
  return Tokens(ids_.slice(ids.offset + start, ids.offset + end).sequence());
}

void for_each_batch(nb::handle source, const char* name,
                    const std::function<void(const DocumentBatch&)>& visit) {
  if (nb::hasattr(source, "__arrow_c_array__")) {
    nb::object capsules = source.attr("__arrow_c_array__")();
    visit(DocumentBatch(structure_in<ArrowSchema>(capsules[0], "arrow_schema"),
                        structure_in<ArrowArray>(capsules[1], "arrow_array"), name));
    return;
  }
  const nb::object capsule = source.attr("__arrow_c_stream__")();
  auto& stream = structure_in<ArrowArrayStream>(capsule, "arrow_array_stream");
  // Without the GIL, since a producer may wait for threads of its own that need it.
  const auto call = [&](auto function, auto& result) {
    const int code = interruptible([&] { return function(&stream, &result); });
    if (code == 0) return;
    const char* reason = stream.get_last_error(&stream);
    throw IoError(
        std::string("cannot read the Arrow stream: ") + (reason != nullptr ? reason : "it gives no reason"),
        {code, std::generic_category()});
  };
  Owned<ArrowSchema> schema;
  call(stream.get_schema, schema);
  while (true) {
    Owned<ArrowArray> batch;
    call(stream.get_next, batch);
    if (batch.release == nullptr) return;
    visit(DocumentBatch(schema, batch, name));
  }
}

}  // namespace sennit::python
