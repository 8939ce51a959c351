import { describeProjects } from '../support/describe-projects.js';

describeProjects('typescript');
