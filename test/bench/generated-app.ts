// A CodeIgniter 3 app of any size. Its features call one another and share method names, as a real app's do.
import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';

const FIELDS = ['name', 'code', 'email', 'city', 'status', 'amount', 'owner', 'note'];
const each = (write: (field: string) => string): string => FIELDS.map(write).join('\n');

const controller = (name: string, other: string): string => `<?php
defined('BASEPATH') OR exit('No direct script access allowed');

class C${name} extends MY_Controller
{
    public function __construct()
    {
        parent::__construct();
        $this->load->model('${name}_model');
        $this->load->model('${other}_model');
        $this->load->library('${name}_report');
        $this->load->helper('${name}');
    }

    /** One page of the list. */
    public function index($page = 1)
    {
        $data['rows'] = $this->${name}_model->find_all($this->input->get(), ($page - 1) * 20);
        $data['summary'] = $this->${name}_report->summarize($this->${name}_model, $data['rows']);
        $data['title'] = lang('${name}_name');
        $this->render('${name}/index', $data);
    }

    public function edit($id = NULL)
    {
        $row = $id ? $this->${name}_model->find($id) : NULL;
        if ($id && ! $row) {
            show_404();
        }
${each((field) => `        $this->form_validation->set_rules('${field}', lang('${name}_${field}'), 'trim|required|max_length[80]');`)}
        if ($this->form_validation->run() === FALSE) {
            return $this->render('${name}/form', array('row' => $row, 'others' => $this->${other}_model->options()));
        }
        $values = array(
${each((field) => `            '${field}' => $this->input->post('${field}', TRUE),`)}
        );
        // The total is kept in cents.
        $values['amount'] = ${name}_cents($values['amount']);
        $id = $this->${name}_model->save($values, $id);
        $this->session->set_flashdata('message', 'Saved ' . $values['name'] . ' as #' . $id);
        redirect('c${name}/index');
    }
}
`;

const model = (name: string, other: string): string => `<?php
class ${name.toUpperCase()}_model extends MY_Model
{
    protected $table = '${name}';

    /**
     * The rows that match a search form.
     *
     * @param array $filters
     * @param int $offset
     * @return array
     */
    public function find_all($filters, $offset = 0)
    {
${each((field) => `        if ( ! empty($filters['${field}'])) {\n            $this->db->like('${name}.${field}', $filters['${field}']);\n        }`)}
        $this->db->join('${other}', '${other}.id = ${name}.owner', 'left');
        return $this->db->order_by('name')->get($this->table, 20, $offset)->result();
    }

    public function save($values, $id = NULL)
    {
        $this->load->model('${other}_model');
        if ( ! $this->${other}_model->find($values['owner'])) {
            $values['owner'] = NULL;
        }
        if ($id) {
            $this->db->where('id', $id)->update($this->table, $values);
            return $id;
        }
        $this->db->insert($this->table, $values);
        return $this->db->insert_id();
    }

    public function label($row)
    {
        return sprintf('%s (%s)', ucfirst($row->name), strtoupper($row->code));
    }
}
`;

const library = (name: string): string => `<?php
class ${name.toUpperCase()}_report
{
    private $groups = array();

    public function summarize($model, $rows)
    {
        $CI =& get_instance();
        $total = $CI->config->item('opening_balance') + count($CI->${name}_model->options());
        foreach ($rows as $position => $row) {
            switch ($row->status) {
                case 'closed':
                    continue 2;
                case 'late':
                    $total += $row->amount * 1.05;
                    break;
                default:
                    $total += $row->amount;
            }
            $this->groups[$row->city][$position] = $model->label($row);
        }
        uasort($this->groups, function ($a, $b) {
            return count($b) - count($a);
        });
        return array('total' => round($total / 100, 2), 'cities' => array_keys($this->groups));
    }
}
`;

function feature(name: string, other: string): Record<string, string> {
  return {
    [`controllers/C${name}.php`]: controller(name, other),
    [`models/${name.toUpperCase()}_model.php`]: model(name, other),
    [`libraries/${name.toUpperCase()}_report.php`]: library(name),
    [`helpers/${name}_helper.php`]: `<?php
function ${name}_cents($text)
{
    $digits = preg_replace('/[^0-9.]/', '', $text);
    return $digits === '' ? 0 : (int) round($digits * 100);
}
`,
    [`language/english/${name}_lang.php`]: `<?php\n${each((field) => `$lang['${name}_${field}'] = 'The ${field}';`)}\n`,
    [`views/${name}/index.php`]: `<h1><?= html_escape($title) ?>: <?= number_format($summary['total'], 2) ?></h1>
<table class="table">
<?php foreach ($rows as $row): ?>
  <tr class="<?php echo $row->status == 'late' ? 'warning' : '' ?>">
${each((field) => `    <td>\n      <?= html_escape($row->${field}) ?>\n    </td>`)}
    <td><?= anchor('c${name}/edit/' . $row->id, 'Edit') ?></td>
  </tr>
<?php endforeach ?>
</table>
`,
    [`views/${name}/form.php`]: `<?= form_open() ?>
${each(
  (field) => `  <div class="form-group">
    <label for="${field}"><?= lang('${name}_${field}') ?></label>
    <input id="${field}" name="${field}" class="form-control"
           value="<?= set_value('${field}', $row ? $row->${field} : '') ?>">
  </div>`,
)}
  <?= form_dropdown('owner', $others) ?>
</form>
`,
  };
}

const SHARED = {
  '../index.php': `<?php
define('ENVIRONMENT', 'production');
define('BASEPATH', __DIR__ . '/system/');
define('APPPATH', __DIR__ . '/application/');
require_once BASEPATH . 'core/CodeIgniter.php';
`,
  'config/config.php': `<?php\n$config['subclass_prefix'] = 'MY_';\n`,
  'config/autoload.php': `<?php
$autoload['libraries'] = array('database', 'session', 'form_validation');
$autoload['helper'] = array('url', 'form', 'language');
`,
  'core/MY_Controller.php': `<?php
class MY_Controller extends CI_Controller
{
    protected function render($view, $data)
    {
        $this->load->view($view, $data);
    }
}
`,
  'core/MY_Model.php': `<?php
class MY_Model extends CI_Model
{
    public function find($id)
    {
        return $this->db->get_where($this->table, array('id' => $id))->row();
    }

    public function options()
    {
        return array_map(array($this, 'label'), $this->find_all(array()));
    }
}
`,
};

/** Writes an app of at least that many lines. */
export function generateApp(folder: string, lines: number): void {
  const write = (files: Record<string, string>): number =>
    Object.entries(files).reduce((sum, [path, text]) => {
      mkdirSync(dirname(join(folder, 'application', path)), { recursive: true });
      writeFileSync(join(folder, 'application', path), text);
      return sum + text.split('\n').length - 1;
    }, 0);
  let routes = '<?php\n';
  for (let [written, count] = [write(SHARED), 0]; written < lines; count++) {
    written += write(feature(`f${count}`, `f${count >> 1}`));
    routes += `$route['things-${count}/(:num)'] = 'cf${count}/edit/$1';\n`;
  }
  write({ 'config/routes.php': routes });
}
