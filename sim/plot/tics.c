#include "sim/plot/tics.h"

#include "model/base/array.h"

#include <float.h>
#include <math.h>
#include <string.h>

enum {
    MOST_TICS = 20,
    MOST_LOGARITHMIC_TICS = 10,
    LABEL_GAP = 7,
    UPRIGHT_LABEL = 11,
    TIC_ROOM = 14,
    END_PIXELS = 12 /* beyond the outer values */
};

typedef struct {
    size_t count; /* may be above MOST_TICS; the rest are not kept */
    double places[MOST_TICS];
    Text labels[MOST_TICS];
} Tics;

double axis_pixel(const AxisRange *axis, double place) {
    return axis->pixels * (axis->linear ? (place - axis->from) / (axis->to - axis->from)
                                        : log(place / axis->from) / log(axis->to / axis->from));
}

double axis_place(const AxisRange *axis, double pixel) {
    double share = pixel / axis->pixels;
    return axis->linear ? axis->from + share * (axis->to - axis->from)
                        : axis->from * pow(axis->to / axis->from, share);
}

AxisRange axis_around(double least, double most, bool linear, int pixels) {
    AxisRange axis = {least, most, .linear = linear, .pixels = pixels - 2 * END_PIXELS};
    if (!(most > least)) {
        axis.from = linear ? least - 1 : least / 2;
        axis.to = linear ? least + 1 : least * 2;
    }
    return (AxisRange){axis_place(&axis, -END_PIXELS), axis_place(&axis, pixels - END_PIXELS),
                       .linear = linear, .pixels = pixels};
}

/* In gnuplot's enhanced text. An axis whose labels run from `least` to `most` takes to powers of
 * ten only if its ends need them. */
static Text label_of(double value, double least, double most) {
    bool power_of_ten = (most >= 1e6 && value >= 1e4) || (least < 1e-3 && value < 0.1);
    Text plain = text_format("%.13g", value), scientific = text_format("%.12e", value);
    if (!(value > 0 && isfinite(value)) || !power_of_ten) {
        return plain;
    }
    char *mark = strchr(scientific.text, 'e');
    long power = strtol(mark + 1, NULL, 10);
    *mark = '\0';
    Text mantissa = text_format("%.13g×", strtod(scientific.text, NULL));
    if (strlen(mantissa.text) > strlen("2.5×") && strchr(plain.text, 'e') == NULL) {
        return plain;
    }
    return text_format("%s10^{%s%ld}", strcmp(mantissa.text, "1×") == 0 ? "" : mantissa.text,
                       power < 0 ? "−" : "", labs(power));
}

static int label_width(const char *label) {
    return lettering_width(label, TYPE_USUAL) -
           (strchr(label, '^') != NULL ? lettering_width("^{}", TYPE_USUAL) : 0);
}

static void add_tic(Tics *tics, double place, Text label) {
    if (tics->count < MOST_TICS) {
        tics->places[tics->count] = place;
        tics->labels[tics->count] = label;
    }
    tics->count++;
}

static bool have_room(const Tics *tics, const AxisRange *axis) {
    bool room = tics->count <= (axis->linear ? MOST_TICS : MOST_LOGARITHMIC_TICS);
    for (size_t i = 1; room && i < tics->count; i++) {
        int widths = label_width(tics->labels[i - 1].text) + label_width(tics->labels[i].text);
        room = axis_pixel(axis, tics->places[i]) - axis_pixel(axis, tics->places[i - 1]) >=
               LABEL_GAP + (axis->upright ? UPRIGHT_LABEL : widths / 2.0);
    }
    return room;
}

/* 1.002 and 1.5 below 2, and 5 or 200 from there on. `mantissas` ends with 0. */
static void list_round(Tics *tics, const AxisRange *axis, const double *mantissas, int decades) {
    tics->count = 0;
    int first = (int)floor(log10(axis->from) / decades) * decades;
    for (int power = first; power <= log10(axis->to + axis->shift); power += decades) {
        for (const double *mantissa = mantissas; *mantissa > 0; mantissa++) {
            double value = *mantissa * pow(10, power);
            double shown = value <= 1 ? value + axis->shift : value, place = shown - axis->shift;
            if (place >= axis->from && place <= axis->to &&
                !(axis->shift > 0 && value > 1 && value <= 2)) {
                add_tic(tics, place, label_of(shown, axis->from + axis->shift, axis->to));
            }
        }
    }
}

static void list_bytes(Tics *tics, const AxisRange *axis, int octaves) {
    const char *const units[] = {"B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB"};
    tics->count = 0;
    for (int power = -3; power < 10 * (int)COUNT_OF(units); power++) {
        double place = ldexp(1, power);
        if (power % octaves == 0 && place >= axis->from && place <= axis->to) {
            add_tic(tics, place, text_format("%g %s", ldexp(1, power % 10), units[power / 10]));
        }
    }
}

static void list_even(Tics *tics, const AxisRange *axis) {
    const double mantissas[] = {1, 2, 5};
    double unit = pow(10, floor(log10((axis->to - axis->from) / MOST_TICS)));
    unit = axis->whole ? fmax(unit, 1) : unit;
    for (size_t i = 0; i < 3 * COUNT_OF(mantissas); i++) {
        size_t decades = i / COUNT_OF(mantissas);
        double step = unit * mantissas[i % COUNT_OF(mantissas)] * pow(10, (double)decades);
        double first = ceil(axis->from / step);
        tics->count = 0;
        for (int n = 0; n <= MOST_TICS && (first + n) * step <= axis->to; n++) {
            add_tic(tics, (first + n) * step + 0,
                    label_of((first + n) * step + axis->shift, step + axis->shift, axis->to));
        }
        if (have_room(tics, axis) && (axis->whole || tics->count <= MOST_LOGARITHMIC_TICS)) {
            return;
        }
    }
}

static int write_tics(Figure *figure, const char *name, const AxisRange *axis, const Tics *tics) {
    int widest = 0;
    figure_set_number(figure, text_format("%s_from", name).text, axis->from);
    figure_set_number(figure, text_format("%s_to", name).text, axis->to);
    fprintf(figure->script, "%s_tics = \"(", name);
    for (size_t i = 0; i < min_u64(tics->count, MOST_TICS); i++) {
        int width = label_width(tics->labels[i].text);
        widest = width > widest ? width : widest;
        fprintf(figure->script, "%s'%s' %.13g", i > 0 ? ", " : "", tics->labels[i].text,
                tics->places[i]);
    }
    fputs(")\"\n", figure->script);
    return widest + TIC_ROOM;
}

int tics_write(Figure *figure, const char *name, const AxisRange *axis) {
    static const double mantissas[][12] = {
        {1, 1.2, 1.5, 2, 2.5, 3, 4, 5, 6, 8}, {1, 1.5, 2, 3, 5, 7}, {1, 2, 5}, {1, 3}, {1}};
    const int last = COUNT_OF(mantissas) - 1;
    Tics tics = {0};
    for (int i = 0; !axis->linear && i < DBL_MAX_10_EXP; i++) {
        if (axis->bytes) {
            list_bytes(&tics, axis, i + 1);
        } else {
            list_round(&tics, axis, mantissas[i < last ? i : last], i < last ? 1 : i - last + 1);
        }
        if (have_room(&tics, axis)) {
            break;
        }
    }
    if (axis->linear || (tics.count < 3 && axis->to < 2 * axis->from)) {
        list_even(&tics, axis);
    }
    return write_tics(figure, name, axis, &tics);
}

static bool are_even(const double *values, size_t count) {
    bool even = true;
    for (size_t i = 2; i < count; i++) {
        even &= values[i] - values[i - 1] == values[1] - values[0];
    }
    return even;
}

/* Returns whether every value has its label. */
static bool list_values(Tics *tics, const AxisRange *axis, const double *values, size_t count) {
    for (size_t stride = 1 + count / (MOST_TICS + 1); stride <= count; stride++) {
        tics->count = 0;
        for (size_t i = 0; i < count; i += stride) {
            add_tic(tics, (double)i,
                    label_of(values[i], values[0] > 0 ? values[0] : 1, values[count - 1]));
        }
        if (have_room(tics, axis)) {
            break;
        }
    }
    return tics->count == count;
}

int tics_write_values(Figure *figure, const char *name, const double *values, size_t count,
                      bool upright, int pixels) {
    AxisRange axis = {-0.5, (double)count - 0.5, .linear = true, .upright = upright,
                      .pixels = pixels};
    Tics tics = {0};
    /* A missing label can be guessed only among even steps. Turned, labels need no more room than
     * on an upright axis. */
    bool turned = !list_values(&tics, &axis, values, count) && !upright && !are_even(values, count);
    if (turned) {
        axis.upright = true;
        (void)list_values(&tics, &axis, values, count);
    }
    int room = write_tics(figure, name, &axis, &tics);
    if (turned) {
        fprintf(figure->script, "%s_tics = %s_tics . \" rotate by 90 right offset 0, 0\"\n", name,
                name);
    }
    return upright || turned ? room : 0;
}
