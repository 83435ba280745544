#include "client/fields/ideal.h"

#include <memory>
#include <utility>

#include "client/fields/order.h"
#include "client/fields/t2_form.h"
#include "client/oracles/enclosure.h"

namespace certlat::fields {
namespace {

// What the callables of an Ideal share.
class Setting {
 public:
  explicit Setting(const IdealText& text)
      : field(text.field),
        order(read_order(text, field)),
        generators(order.coordinates_of(read_ideal_generators(text, field, order))),
        roots(field.polynomial()),
        exact_form(exact_t2(field, roots, order)) {}

  [[nodiscard]] std::string element(std::span<const Integer> row) const {
    IntegerMatrix matrix(0, row.size());
    matrix.append_row(row);
    return field.text(elements_at(matrix).front());
  }

  std::vector<std::string> norms(const IntegerMatrix& rows, int digits) {
    if (rows.rows() == 0) return {};
    const formats::TextMatrix text =
        exact_form ? exact_norms(flint::to_flint(rows), *exact_form) : real_norms(rows, digits);
    return {text.entries().begin(), text.entries().end()};
  }

  [[nodiscard]] Integer denominator() const { return flint::from_flint(generators.denominator); }

  const NumberField field;
  const Module order;
  const Fractions generators;
  Roots roots;
  const std::optional<flint::FmpzMatrix> exact_form;

 private:
  [[nodiscard]] Elements elements_at(const IntegerMatrix& rows) const {
    return order.elements_at({flint::to_flint(rows), generators.denominator});
  }

  [[nodiscard]] formats::TextMatrix exact_norms(const flint::FmpzMatrix& vectors,
                                                const flint::FmpzMatrix& form) const {
    const flint::FmpzMatrix images = flint::product(vectors, form);
    flint::FmpzMatrix sums(vectors.rows(), 1);
    for (slong i = 0; i < vectors.rows(); ++i) {
      for (slong j = 0; j < vectors.columns(); ++j)
        fmpz_addmul(sums(i, 0), images(i, j), vectors(i, j));
    }
    return formats::to_text(flint::from_flint(sums), denominator() * denominator(), false);
  }

  formats::TextMatrix real_norms(const IntegerMatrix& rows, int digits) {
    const Elements elements = elements_at(rows);
    const auto compute = [&](slong precision) {
      return oracles::Balls{enclose_t2_norms(roots, elements, precision)};
    };
    return oracles::Enclosure(compute).write(digits);
  }
};

Form t2_form(const std::shared_ptr<Setting>& setting) {
  if (setting->exact_form) return ExactForm{flint::from_flint(*setting->exact_form)};
  const auto form = std::make_shared<oracles::Enclosure>(
      [setting](slong precision) {
        return oracles::Balls{enclose_t2(setting->roots, setting->order, precision)};
      },
      t2_loss(setting->roots, setting->field.degree()));
  return OracleForm{[form](int accuracy) { return form->reply(accuracy); }};
}

std::string describe(const Ideal& ideal, const Integer& denominator) {
  std::string text = "The form is T2 in the field of " + ideal.polynomial + ", on the basis ";
  for (const std::string& element : ideal.order_basis) text += element + ", ";
  text += "and the generators span an ideal of that order";
  return text + (denominator == 1 ? "." : " times " + denominator.get_str() + '.');
}

}  // namespace

Ideal read_ideal(const IdealText& text) {
  const auto setting = std::make_shared<Setting>(text);
  const NumberField& field = setting->field;
  const Integer denominator = setting->denominator();

  Ideal ideal;
  ideal.polynomial = field.text(field.modulus());
  ideal.real_places = static_cast<int>(setting->roots.real_count());
  ideal.complex_places = (static_cast<int>(field.degree()) - ideal.real_places) / 2;
  for (const flint::Polynomial& a : setting->order.basis())
    ideal.order_basis.push_back(field.text(a));
  ideal.element = [setting](std::span<const Integer> row) { return setting->element(row); };
  ideal.norms = [setting](const IntegerMatrix& rows, int digits) {
    return setting->norms(rows, digits);
  };

  oracles::Problem& problem = ideal.problem;
  problem.lattice = {flint::from_flint(setting->generators.numerators), t2_form(setting)};
  problem.norm_unit /= denominator * denominator;
  problem.description = describe(ideal, denominator);
  problem.show = [denominator](const IntegerMatrix& rows, int /*digits*/) {
    return formats::to_text(rows, denominator, false);
  };
  return ideal;
}

}  // namespace certlat::fields
